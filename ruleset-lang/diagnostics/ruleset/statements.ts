import type { Link } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import type { Wording } from "../diagnostic.js";
import { replaceWith } from "../schema/wording.js";
import { declaredHere, define, inRule } from "./wording.js";

export const manyInValue = define(
  {
    code: 73401,
    severity: "error",
    title: "Many rows where one value is wanted",
    explanation:
      "An initialiser, a returned value, a short arrow body and a loop's condition each give one value, so " +
      "they may open no to-many loop.",
    example: inRule(
      "const all = item.price;\nconsole.log(all);",
      "const all = sum(item.price);\nconsole.log(all);",
    ),
  },
  (_, written: string, aggregates: readonly string[], through: Link | undefined) => ({
    message: `'${written}' can reach many rows, but only one value fits here.`,
    hint: `Use an aggregate, such as ${aggregates.map((name) => `'${name}(${written})'`).join(" or ")}, or put the statement in a 'for (path)'.`,
    related:
      through && !through.hidden ? [declaredHere(through, `${through.from.name}.${through.name}`)] : [],
  }),
);

export const tagInCondition = define(
  {
    code: 73402,
    severity: "error",
    title: "Tag in a loop's condition",
    explanation:
      "The condition of `while`, `do` or a three-part `for` is followed afresh on each pass, and defines no tag.",
    example: inRule(
      'while (O:owner.email.length < 9) owner.email += "x";',
      'while (owner.email.length < 9) owner.email += "x";',
    ),
  },
  (_, tag: string) => ({
    message: "The condition of a loop cannot define a tag.",
    hint: `Remove it, or put the loop in 'for (${tag}:table) { ... }'.`,
  }),
);

export const badForHead = define(
  {
    code: 73403,
    severity: "error",
    title: "`for` needs a path to a table",
    explanation: "`for (path)` runs its body for each row, so the path ends in a table or a link.",
    example: inRule("for (item.price) console.log(price);", "for (item) console.log(price);"),
  },
  (_, table: string | undefined) => ({
    message: "The head of this 'for' must be a path that ends in a table.",
    hint: table ? `End it at '${table}'.` : "To go through anything else, write 'for (const x of ...)'.",
  }),
);

export const strayClause = define(
  {
    code: 73404,
    severity: "error",
    title: "`nomatch` or `else` follows nothing",
    explanation:
      "`nomatch` follows an `if`, after any `else`, or a `for (path)`. `else` follows only an `if`.",
    example: inRule(
      'for (item) console.log(price);\nelse console.log("empty");',
      'for (item) console.log(price);\nnomatch console.log("empty");',
    ),
  },
  (_, keyword: "else" | "nomatch") =>
    keyword === "else"
      ? {
          message: "This 'else' follows no 'if'.",
          hint: "It goes before 'nomatch'. After a 'for (path)', write 'nomatch'.",
        }
      : { message: "This 'nomatch' follows no 'if' or 'for (path)' that lacks one." },
);

export const nomatchWithoutPath = define(
  {
    code: 73405,
    severity: "error",
    title: "`nomatch` after a head with no path",
    explanation:
      "`nomatch` belongs to the nearest `if` or `for (path)`, and runs when its path gives no rows.",
    example: inRule(
      'for (item) if (Math.random() < 0.1) price--;\nnomatch console.log("empty");',
      'for (item) { if (Math.random() < 0.1) price--; }\nnomatch console.log("empty");',
    ),
  },
  () => ({
    message: "This 'nomatch' belongs to the nearest 'if', whose head has no path.",
    hint: "Write 'else' for a condition that fails. To reach a statement further out, put the inner one in braces.",
  }),
);

export const nomatchNeverRuns = define(
  {
    code: 73406,
    severity: "warning",
    title: "`nomatch` never runs",
    explanation: "The head's paths all stay on rows that are already there, such as the anchor.",
    example: inRule(
      'if (is_open) console.log("open");\nnomatch console.log("shut");',
      'if (is_open) console.log("open");\nelse console.log("shut");',
    ),
  },
  () => ({
    message: "This 'nomatch' never runs, because its head always has a row.",
    hint: "Write 'else' for a condition that fails. To reach a statement further out, put the inner one in braces.",
  }),
);

export const jumpNeedsLabel = define(
  {
    code: 73407,
    severity: "error",
    title: "`break` or `continue` needs a label",
    explanation:
      "An `if` whose head opens a to-many loop is a loop. Within another loop or a `switch`, a bare jump could mean either.",
    example: inRule(
      "for (shelf) {\n  if (item.price > 9) break;\n}",
      "each_shelf: for (shelf) {\n  if (item.price > 9) break each_shelf;\n}",
    ),
  },
  (_, keyword: string) => ({
    message: `This '${keyword}' could mean the 'if', which loops over rows, or the statement round it.`,
    hint: `Label the one that you mean, as in 'rows: if (...)', and write '${keyword} rows;'.`,
  }),
);

export const jumpWithoutLoop = define(
  {
    code: 73408,
    severity: "error",
    title: "`break` or `continue` outside a loop",
    explanation: "An `if` is a loop only when its head opens a to-many loop. `return` ends a rule.",
    example: inRule("if (is_open) break;", "if (is_open) return;"),
  },
  (_, keyword: string, label: string | undefined) => ({
    message: `This '${keyword}' is in no loop${label ? ` called '${label}'` : ""}.`,
    hint: "An 'if' is a loop only if its head can reach many rows. To end the rule, write 'return'.",
  }),
);

export const badAggregate = define(
  {
    code: 73409,
    severity: "error",
    title: "Wrong argument for an aggregate",
    explanation:
      "An aggregate takes one argument, and goes over the rows of the paths in it. `sum` and `avg` take numbers. If the argument is a `bigint` that is not plainly a 64-bit field, write `BigInt(...)` round it.",
    example: inRule("shelf.height = max(shelf.height, 1);", "shelf.height = Math.max(shelf.height, 1);"),
  },
  (at, name: string, fault?: "type" | PlainArguments) =>
    fault === "type"
      ? {
          message: `'${name}' cannot add these values up.`,
          hint: `It takes numbers. If they are bigints, say so: '${name}(BigInt(...))'.`,
        }
      : {
          message: `'${name}' takes one argument, with ${name.endsWith("_by") ? "a value for each of many rows" : "a path"} in it.`,
          ...(fault && /^m(in|ax)$/.test(name)
            ? extremeOf(at, name, fault)
            : {
                hint: `Write it as '${name}(table${name === "count" ? "" : ".field"})', or declare a '${name}' of your own.`,
              }),
        },
);

/** The arguments of a call that was perhaps not meant as an aggregate. */
interface PlainArguments {
  readonly texts: readonly string[];
  readonly areBigInts: boolean;
  /** Where the call ends. */
  readonly end: number;
}

/** How to take the least or greatest of some values. `Math.min` and `Math.max` throw for a `bigint`. */
function extremeOf(
  at: Span,
  name: string,
  { texts, areBigInts, end }: PlainArguments,
): Omit<Wording, "message"> {
  if (!areBigInts)
    return { hint: `For plain numbers, write 'Math.${name}'.`, fixes: replaceWith(at, `Math.${name}`) };
  const operator = name === "max" ? ">" : "<";
  const [a, b] = texts;
  const isPair = texts.length === 2 && texts.every((text) => /^[\w$.]+$/.test(text));
  const written = isPair
    ? `(${a} ${operator} ${b} ? ${a} : ${b})`
    : `[${texts.join(", ")}].reduce((x, y) => (x ${operator} y ? x : y))`;
  return { hint: `For bigints, write '${written}'.`, fixes: replaceWith({ ...at, end }, written) };
}
