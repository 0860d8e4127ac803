import type { Name, Span } from "../../text/source.js";
import { defineDiagnostic, type Related, type Wording } from "../diagnostic.js";
import { didYouMean, example, listOf } from "./wording.js";

export const alreadyExists = defineDiagnostic(
  {
    code: 72101,
    severity: "error",
    title: "Name already exists",
    explanation:
      "`create` needs a new name. `if not exists` keeps what has the name, and the form without `create` replaces it.",
    example: example(
      "create table item (name string)\ncreate table item (price int32)",
      "create table item (name string, price int32)",
    ),
  },
  (kind: string, name: string, first: Span) => ({
    message: `The ${kind} '${name}' already exists.`,
    hint: "Choose another name, add 'if not exists' to keep the first, or leave out 'create' to replace it.",
    related: [{ span: first, message: "It is first declared here." }],
  }),
);

export const duplicateColumn = defineDiagnostic(
  {
    code: 72102,
    severity: "error",
    title: "Column declared twice",
    explanation:
      "The fields and links of a table all need different names, links from a `relationship` included.",
    example: example("table item (name string, name string)", "table item (name string, label string)"),
  },
  (table: string, name: string, first: Span) => ({
    message: `The table '${table}' already has a column '${name}'.`,
    hint: "Rename or remove one of them.",
    related: [{ span: first, message: "The other is declared here." }],
  }),
);

export const unknownTable = defineDiagnostic(
  {
    code: 72103,
    severity: "error",
    title: "Unknown table in a schema",
    explanation:
      "No table has this name. Names are case-sensitive, and a table in another database is `DB.NAME`.",
    example: example(
      "table shelf ()\ntable item (shelf references shelve)",
      "table shelf ()\ntable item (shelf references shelf)",
    ),
  },
  (name: string, advice?: Omit<Wording, "message">) => ({
    message: `There is no table '${name}'.`,
    ...advice,
  }),
);

export const pastSemicolon = defineDiagnostic(
  {
    code: 72104,
    severity: "error",
    title: "Reference past a semicolon",
    explanation:
      "A semicolon completes the statements before it, so they cannot name a table that comes after it.",
    example: example(
      "table shelf (items references item[]);\ntable item (shelf references shelf);",
      "table shelf (items references item[])\ntable item (shelf references shelf);",
    ),
  },
  (name: string, declared: Span, semicolons: readonly Span[]) => ({
    message: `The table '${name}' is declared only after the next semicolon.`,
    hint: "Remove the semicolons between the two, or declare the table earlier.",
    related: [{ span: declared, message: "It is declared here." }],
    fixes: semicolons.length === 1 ? [{ title: "Remove the semicolon", span: semicolons[0], text: "" }] : [],
  }),
);

export const unknownField = defineDiagnostic(
  {
    code: 72105,
    severity: "error",
    title: "Unknown field in a schema",
    explanation: "Indexes, conditions and value links name fields of their table. A link is not a field.",
    example: example(
      "table item (price int32)\nindex by_price on item(prize)",
      "table item (price int32)\nindex by_price on item(price)",
    ),
  },
  (name: Name, table: string, fields: readonly string[], declared: Span) => ({
    message: `The table '${table}' has no field '${name.text}'.`,
    hint: fields.length > 0 ? `It has ${listOf(fields)}.` : undefined,
    ...didYouMean(name, fields),
    related: [{ span: declared, message: "The table is declared here." }],
  }),
);

export const unknownObject = defineDiagnostic(
  {
    code: 72106,
    severity: "error",
    title: "Unknown database, relationship or index",
    explanation:
      "Nothing of this kind has the name at this point. `drop ... if exists` passes over what is missing.",
    example: example("database store\nuse stor", "database store\nuse store"),
  },
  (kind: string, name: Name, candidates: readonly string[]) => ({
    message: `There is no ${kind} '${name.text}'.`,
    hint: kind === "database" ? `Declare it first: database ${name.text}` : undefined,
    ...didYouMean(name, candidates),
  }),
);

export const ambiguousDrop = defineDiagnostic(
  {
    code: 72107,
    severity: "error",
    title: "Several to drop",
    explanation:
      "An index's name belongs to its table, and a relationship's to its database. Where several share one, " +
      "write `TABLE.NAME` or `DB.NAME`.",
    example: example(
      "table a (x int32)\ntable b (x int32)\nindex by_x on a(x)\nindex by_x on b(x)\ndrop index by_x",
      "table a (x int32)\ntable b (x int32)\nindex by_x on a(x)\nindex by_x on b(x)\ndrop index b.by_x",
    ),
  },
  (kind: string, name: string, choices: readonly string[], related: readonly Related[]) => ({
    message: `More than one ${kind} is called '${name}'.`,
    hint: `Write ${listOf(choices, "or")}.`,
    related,
  }),
);

export const classNameTaken = defineDiagnostic(
  {
    code: 72108,
    severity: "warning",
    title: "Two tables give one class name",
    explanation:
      "A row class has its table's name in PascalCase. If that is taken, the later table's gets a number.",
    example: example("table care_team ()\ntable careTeam ()", "table care_team ()\ntable night_team ()"),
  },
  (table: string, wanted: string, given: string, owner: Span) => ({
    message: `The class name '${wanted}' is taken, so the class of '${table}' is '${given}'.`,
    hint: "Rename one of the tables.",
    related: [{ span: owner, message: `This table's class is '${wanted}'.` }],
  }),
);
