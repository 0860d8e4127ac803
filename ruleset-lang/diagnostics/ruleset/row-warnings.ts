// Warnings about which rows a path reaches, and what is skipped or repeated because of that.

import type { Link } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import type { Fix } from "../diagnostic.js";
import { define, inRule, inRuleset } from "./wording.js";

/** The two rows that a name could mean, and how to write each. */
interface Readings {
  readonly name: string;
  readonly head: Span;
  /** The head's path. */
  readonly steps: string;
  readonly ofHead: string;
  readonly ofAnchor: string;
  /** What the header needs, if the anchor has no tag yet. */
  readonly newTag: string | undefined;
}

export const hiddenAnchor = define(
  {
    code: 73701,
    severity: "warning",
    title: "A head hides the anchor",
    explanation:
      "A head has followed a link to another row of the anchor's table. In its body and its `else`, the " +
      "table's name and its bare fields mean that row, and no longer the anchor.",
    example: inRuleset(
      "on_update(employee.name) {\n  if (manager.bonus === 0) bonus = 1;\n}",
      "on_update(E:employee.name) {\n  if (manager.bonus === 0) E.bonus = 1;\n}",
      "table employee (name string, bonus int32, manager references employee, reports references employee[])\n",
    ),
  },
  (_, { name, head, steps, ofHead, ofAnchor, newTag }: Readings, fixes: readonly Fix[]) => ({
    message: `Here '${name}' refers to the row of '${steps}', not to the row that fired the rule.`,
    hint: `Write '${ofHead}' for that row, or '${ofAnchor}' for the anchor${newTag ? `, with '${newTag}' in the header` : ""}.`,
    related: [{ span: head, message: "This head chooses the row." }],
    fixes,
  }),
);

export const singleRowAggregate = define(
  {
    code: 73702,
    severity: "warning",
    title: "Aggregate over one row",
    explanation:
      "No path in the argument has a to-many step of its own. In particular, the anchor's table means the " +
      "anchor alone. `count`, `some` and `every` may go over a to-one step, to ask whether its row is there.",
    example: inRuleset(
      "on_update(item.price) { shelf.total = sum(item.price); }",
      "on_update(item.price) { shelf.total = sum(shelf->item.price); }",
    ),
  },
  (_, name: string, row: string, wider: string | undefined, fixes: readonly Fix[]) => ({
    message: `This '${name}' can see only one row: ${row}.`,
    hint: wider
      ? `To go over several, give the path a to-many step, as in '${wider}'.`
      : "Give the path a to-many step, or use the value without an aggregate.",
    fixes,
  }),
);

const SKIPPED = {
  statement: "this whole statement is skipped",
  if: "this whole 'if' is skipped, whatever the rest of its condition gives",
  else: "this 'else if' is skipped together with the 'else' that follows it",
  throw: "nothing is thrown, and the rule goes on",
  value: "this whole expression is undefined",
  loop: "the loop ends, whatever the rest of its condition gives",
  update: "this update is skipped, so the loop may never end",
  aggregate: "the aggregate leaves this whole value out",
  derive: "this whole formula has no value",
  check: "this check passes, whatever the rest of its condition gives",
  when: "this condition does not hold, whatever the rest of it gives",
};

export type SkippedPart = keyof typeof SKIPPED;

export const skippedWithoutRow = define(
  {
    code: 73703,
    severity: "warning",
    title: "More is skipped than it seems",
    explanation:
      "A path finds its rows before the statement runs, so `??`, `||` and `?:` do not stand in for a missing " +
      "row. The warning is given where the code seems to expect that they do, and for a `throw`, the last " +
      "`else` of a chain, an object or array as an initialiser, and the update of a `for (;;)`. It is not " +
      "given after a test that the link is set.",
    example: inRule('name = owner.email || "nobody";', 'name = owner?.email || "nobody";'),
  },
  (
    _,
    table: string,
    part: SkippedPart,
    path: { readonly many: string } | { readonly spelling: string | undefined },
    fixes: readonly Fix[],
  ) => ({
    message: `If there is no '${table}', ${SKIPPED[part]}.`,
    hint:
      "many" in path
        ? `The statement runs once for each row. To run it once in all, use an aggregate such as '${part === "throw" ? `collect(${path.many})` : "some(...)"}'.`
        : path.spelling
          ? `Write '${path.spelling}', which skips nothing.`
          : "Read the link with '?.', which skips nothing, or give the path a statement of its own.",
    fixes,
  }),
);

export const emptyLinkOfRemovedRow = define(
  {
    code: 73704,
    severity: "warning",
    title: "To-many link of a removed row",
    explanation:
      "`on_delete` fires after the row has been unlinked from its children. The anchor remembers only its " +
      "to-one links.",
    example: inRuleset(
      "on_delete(shelf) { item.remove(); }",
      "on_update(item.shelf) { if (item.shelf === null) item.remove(); }",
    ),
  },
  (_, { from, to, inverse, relationship }: Link) => {
    const back = `${to.name}.${inverse.name}`;
    const tests = relationship.keys?.map(({ parent, child }, i, { length }) => {
      const row = length === 1 ? to.name : i === 0 ? `R:${to.name}` : "R";
      return `${row}.${child.name} === ${from.name}.${parent.name}`;
    });
    const before = `Deal with the '${to.name}' rows before removing the '${from.name}'`;
    return {
      message: `A removed '${from.name}' has no '${to.name}' rows any more, so this finds none.`,
      hint:
        inverse.onDelete === "cascade"
          ? `They are removed with it, and 'on_delete(${to.name})' fires for each.`
          : tests
            ? `Find them by their key: 'if (/${tests.join(" && ")}) ...'.`
            : inverse.hidden || inverse.many
              ? `${before}.`
              : `${before}, or as each is unlinked: 'on_update(${back}) { if (${back} === null) ... }'.`,
    };
  },
);

export const insertWhileScanning = define(
  {
    code: 73705,
    severity: "warning",
    title: "Insert into the table that a loop goes over",
    explanation:
      "The `else` of a loop runs for each row that fails the condition, not once when none meets it. A loop " +
      "also visits the rows that are added to it, so one that inserts on each pass never ends.",
    example: inRule(
      'if (/I:item.name === "pen") I.price++;\nelse item.insert({ name: "pen" });',
      'if (!some(/item.name === "pen")) item.insert({ name: "pen" });\nelse if (/I:item.name === "pen") I.price++;',
    ),
  },
  (_, table: string, when: "else" | "always", fixes: readonly Fix[]) =>
    when === "else"
      ? {
          message: `This inserts once for each '${table}' that fails the condition, and never if there are none.`,
          hint: "To insert only when no row matches, write 'if (!some(condition)) ...'.",
          fixes,
        }
      : {
          message: `This scan reaches each '${table}' that it inserts, so it never ends.`,
          hint: `Go over a copy of the rows: 'for (const row of collect(/${table})) ...'.`,
        },
);

export const lastRowWins = define(
  {
    code: 73706,
    severity: "warning",
    title: "Each row overwrites the last",
    explanation:
      "The statement runs once for each row of a to-many step, and assigns to the same place every time.",
    example: inRule("shelf.total = item.price;", "shelf.total = sum(item.price);"),
  },
  (_, target: string, table: string, source: { readonly path: string } | { readonly condition: string }) => ({
    message: `'${target}' is assigned once for each '${table}', so only the last one counts.`,
    hint:
      "path" in source
        ? `Use an aggregate, such as 'sum(${source.path})', 'max(...)' or 'collect(...)'.`
        : `To ask about all of them, test 'some(${source.condition})' or 'every(...)'.`,
  }),
);

export const crossedLoops = define(
  {
    code: 73707,
    severity: "warning",
    title: "A sum over two unrelated loops",
    explanation: "The loops of two paths that share no step nest, so the sum goes over every pair of rows.",
    example: inRule(
      "console.log(sum(shelf.height + /item.price));",
      "console.log(sum(shelf.height) + sum(/item.price));",
    ),
  },
  (_, term: string, other: string) => ({
    message: `'${term}' is added once for each '${other}', and not at all if there is none.`,
    hint: "Give each term a 'sum' of its own.",
  }),
);
