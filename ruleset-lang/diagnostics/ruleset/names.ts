import type { Field, Link, Table } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import { didYouMean, listOf, replaceWith } from "../schema/wording.js";
import { declaredHere, define, inRule, inRuleset } from "./wording.js";

/** More related places than this would bury the message. */
const MAX_RELATED = 8;

export const unknownName = define(
  {
    code: 73201,
    severity: "error",
    title: "Unknown table, field or link",
    explanation: "A header, `tables(...)` or a path uses a name that no imported schema has.",
    example: inRuleset("on_insert(itme) { price = 1; }", "on_insert(item) { price = 1; }"),
  },
  (span, text: string, wanted: string, candidates: readonly string[]) => ({
    message: `There is no ${wanted} called '${text}'.`,
    ...(didYouMean({ text, span }, candidates) ?? {
      hint: "Check the name, and that this file imports the .ddl file that declares it.",
    }),
  }),
);

export const unknownMember = define(
  {
    code: 73202,
    severity: "error",
    title: "No such field or link",
    explanation: "The name after a row's dot, or in `insert`, is not one of that table's.",
    example: inRule("console.log(item.pirce);", "console.log(item.price);"),
  },
  (
    span,
    text: string,
    table: Table,
    candidates: readonly string[],
    advice?: string,
    ...replacements: string[]
  ) => ({
    message: `'${table.name}' has no field or link called '${text}'.`,
    ...(advice
      ? { hint: advice, fixes: replacements.flatMap((name) => replaceWith(span, name) ?? []) }
      : (didYouMean({ text, span }, candidates) ??
        (candidates.length > 0 ? { hint: `It has ${listOf(candidates)}.` } : {}))),
    related: [declaredHere(table)],
  }),
);

export const ambiguousField = define(
  {
    code: 73203,
    severity: "error",
    title: "Field of several tables",
    explanation:
      "When several tables have a field or link of one name, the bare name needs exactly one of them to be " +
      "the anchor's table or the table that an enclosing head ends in.",
    example: inRuleset(
      "on_insert(shelf) { console.log(name); }",
      "on_insert(shelf) { console.log(shop.name); }",
    ),
  },
  (at, owners: readonly { table: Table; member: Field | Link }[], lead: string) => {
    const spelt = owners.map(({ table, member }) => `${table.name}.${member.name}`);
    return {
      message: `'${owners[0].member.name}' could be ${listOf(spelt, "or")}.`,
      hint: `Name the table, as in '${spelt[0]}', or narrow the ruleset with 'tables(...)'.`,
      related: owners.slice(0, MAX_RELATED).map(({ member }, i) => declaredHere(member, spelt[i])),
      fixes: spelt.slice(0, MAX_RELATED).flatMap((text) => replaceWith(at, lead + text) ?? []),
    };
  },
);

export const hidesSchemaName = define(
  {
    code: 73204,
    severity: "warning",
    title: "Declaration hides a table or field",
    explanation:
      "What the file declares comes before the schema, so the bare name no longer reaches the data.",
    example: inRule('const name = "new";\nconsole.log(name);', 'const title = "new";\nconsole.log(title);'),
  },
  (_, hidden: Table | Field, owner: Table | undefined) => ({
    message: `This hides the ${owner ? `field '${owner.name}.` : "table '"}${hidden.name}' from rules.`,
    hint: owner ? `Rename it, or write '${owner.name}.${hidden.name}' for the field.` : "Rename it.",
    related: [declaredHere(hidden)],
  }),
);

export const tagTaken = define(
  {
    code: 73205,
    severity: "error",
    title: "Tag name already in use",
    explanation: "A tag may not take the name of a table, or of a tag or variable in scope.",
    example: inRule(
      "for (I:item) for (I:item) console.log(I.price);",
      "for (I:item) for (J:item) console.log(I.price, J.price);",
    ),
  },
  (_, tag: string, what: "table" | "tag" | "variable", other: Span) => ({
    message: `The tag '${tag}' has the name of a ${what}.`,
    hint: "Choose another name for the tag.",
    related: [{ span: other, message: `The ${what} is declared here.` }],
  }),
);

export const tagOutOfReach = define(
  {
    code: 73206,
    severity: "error",
    title: "Tag out of reach",
    explanation:
      "A tag lives for its statement, with body and `else` but not `nomatch`. One in an aggregate lives for " +
      "that call. A path cannot start at a tag that it defines itself.",
    example: inRule(
      "I:item.price = 1;\nconsole.log(I.name);",
      "for (I:item) {\n  I.price = 1;\n  console.log(I.name);\n}",
    ),
  },
  (at, tag: string, definition: Omit<Span, "file">) => ({
    message: `The tag '${tag}' names no row here.`,
    hint: `To use it in several statements, put them in 'for (${tag}:table) { ... }'.`,
    related: [
      { span: { ...at, start: definition.start, end: definition.end }, message: "It is defined here." },
    ],
  }),
);

export const misplacedTag = define(
  {
    code: 73207,
    severity: "error",
    title: "Tag on something that is no step",
    explanation: "A tag names the current row of a step, so a table or a link follows it.",
    example: inRuleset(
      "on_update(I:price) { console.log(price); }",
      "on_update(I:item.price) { console.log(I.price); }",
    ),
  },
  (_, tag: string, written: string) => ({
    message: `The tag '${tag}' must stand before a table that the path steps to, not before '${written}'.`,
    hint: `Write '${tag}:table', or remove the tag.`,
  }),
);
