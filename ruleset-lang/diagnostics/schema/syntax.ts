import type { Span } from "../../text/source.js";
import { defineDiagnostic, type Wording } from "../diagnostic.js";
import { example } from "./wording.js";

type Advice = Omit<Wording, "message">;

export const unexpectedToken = defineDiagnostic(
  {
    code: 72001,
    severity: "error",
    title: "Unexpected text in a schema",
    explanation:
      "The statement does not follow the grammar here. The message says what could stand in this place.",
    example: example("table shop { name string }", "table shop (name string)"),
  },
  (expected: string, found: string, advice?: Advice) => ({
    message: `Expected ${expected}, but found ${found}.`,
    ...advice,
  }),
);

export const neverClosed = defineDiagnostic(
  {
    code: 72002,
    severity: "error",
    title: "Unclosed comment, string or bracket",
    explanation: "Something opens here and is not closed. A string must end on the line where it starts.",
    example: example(
      "table shop (name string\ntable item (price int32)",
      "table shop (name string)\ntable item (price int32)",
    ),
  },
  (what: string, closer: string, at: Span) => ({
    message: `This ${what} is never closed.`,
    hint: `Add the closing ${closer}`,
    fixes: [{ title: `Add ${closer}`, span: at, text: closer }],
  }),
);

export const missingComma = defineDiagnostic(
  {
    code: 72003,
    severity: "error",
    title: "Missing comma between columns",
    explanation: "Columns are separated by commas, also when each has its own line.",
    example: example(
      "table item (\n  name string\n  price int32\n)",
      "table item (\n  name string,\n  price int32\n)",
    ),
  },
  (next: string, at: Span) => ({
    message: `A comma is missing before the column '${next}'.`,
    fixes: [{ title: "Add a comma", span: at, text: "," }],
  }),
);

export const unknownType = defineDiagnostic(
  {
    code: 72004,
    severity: "error",
    title: "Unknown type",
    explanation:
      "The types are `bool`, `int8` to `int64`, `uint8` to `uint64`, `float`, `double` and `string`. " +
      "Keep a time in an `int64`, as milliseconds since 1970.",
    example: example("table item (name varchar(40), stock int)", "table item (name string, stock int32)"),
  },
  (name: string, advice: Advice) => ({ message: `There is no type '${name}'.`, ...advice }),
);

export const foreignSyntax = defineDiagnostic(
  {
    code: 72005,
    severity: "error",
    title: "Syntax of another language",
    explanation: "SQL or TypeScript would accept this, but a schema says it differently. The hint shows how.",
    example: example(
      "table item (id int32 primary key, name string not null)",
      "table item (id int32 identity, name string)",
    ),
  },
  (what: string, hint: string, fixes?: Wording["fixes"]) => ({
    message: `A schema has no ${what}.`,
    hint,
    fixes,
  }),
);

export const invalidName = defineDiagnostic(
  {
    code: 72006,
    severity: "error",
    title: "Invalid name",
    explanation:
      "A name is made of letters, digits and `_`, and does not start with a digit. It needs no quotes, as " +
      "no keyword is reserved. `$` is kept for generated names, and no column can be called `__proto__`.",
    example: example("table item (price$ int32)", "table item (price_usd int32)"),
  },
  (name: string, reason: string, fixes?: Wording["fixes"]) => ({
    message: `${name} cannot be a name.`,
    hint: reason,
    fixes,
  }),
);
