import { defineDiagnostic } from "../diagnostic.js";
import { example } from "./wording.js";

export const badIdentity = defineDiagnostic(
  {
    code: 72301,
    severity: "error",
    title: "Identity is not an integer",
    explanation: "`identity` numbers rows from 1, so it needs an integer field.",
    example: example("table item (code string identity)", "table item (code string unique)"),
  },
  (field: string, type: string) => ({
    message: `'${field}' is of type ${type}, and only an integer can be an identity.`,
    hint: "Give it a type such as uint32, or write 'unique' and supply the values yourself.",
  }),
);

export const arrayIndexed = defineDiagnostic(
  {
    code: 72302,
    severity: "error",
    title: "Array in an index",
    explanation: "An array field cannot be unique or indexed. Keep its elements as rows of their own table.",
    example: example(
      "table item (codes string[] unique)",
      "table item ()\ntable code (value string unique, item references item)",
    ),
  },
  (field: string) => ({
    message: `'${field}' is an array, so it cannot be unique or indexed.`,
    hint: "Keep the elements in a table of their own, and index that.",
  }),
);

export const fieldRepeated = defineDiagnostic(
  {
    code: 72303,
    severity: "error",
    title: "Field listed twice in an index",
    explanation: "An index lists each of its fields once.",
    example: example(
      "table seat (line int8, place int8)\nunique index spot on seat(line, line)",
      "table seat (line int8, place int8)\nunique index spot on seat(line, place)",
    ),
  },
  (field: string, index: string) => ({ message: `The index '${index}' already lists '${field}'.` }),
);

export const badCondition = defineDiagnostic(
  {
    code: 72304,
    severity: "error",
    title: "Wrong type in an index condition",
    explanation:
      "A condition compares numbers with numbers, strings with strings and booleans with booleans, and is " +
      "itself true or false. Test for null with `is null`.",
    example: example(
      "table seat (code string, freed int64 optional)\nunique index taken on seat(code) where freed = null",
      "table seat (code string, freed int64 optional)\nunique index taken on seat(code) where freed is null",
    ),
  },
  (message: string, hint?: string) => ({ message, hint }),
);

export const badDerived = defineDiagnostic(
  {
    code: 72305,
    severity: "error",
    title: "Field cannot be derived",
    explanation:
      "Only its formula writes a `derived` field, so it cannot be an identity. Nor can it be the key of a value link, since formulas follow links and so cannot decide them.",
    example: example("table item (code int32 identity derived)", "table item (code int32 unique derived)"),
  },
  (field: string, use: string) => ({
    message: `'${field}' is derived, so it cannot be ${use}.`,
    hint: "Remove 'derived'. A before_commit rule can set an ordinary field within the same transaction.",
  }),
);

export const badKey = defineDiagnostic(
  {
    code: 72310,
    severity: "error",
    title: "Wrong call in an index key",
    explanation:
      "A key is a field, `lower(field)` or `upper(field)` of a string, or a call of one of `open`'s `functions` on the " +
      "table's fields.",
    example: example(
      "table item (code int32)\nunique index one_code on item(lower(code))",
      "table item (code string)\nunique index one_code on item(lower(code))",
    ),
  },
  (message: string, hint?: string) => ({ message, hint }),
);

export const badTextIndex = defineDiagnostic(
  {
    code: 72311,
    severity: "error",
    title: "Wrong text index",
    explanation: "A `text index` holds the words of one string field, for all rows. It cannot be unique.",
    example: example(
      "table note (title string, body string)\ntext index words on note(title, body)",
      "table note (title string, body string)\ntext index title_words on note(title)\ntext index body_words on note(body)",
    ),
  },
  (message: string, hint?: string) => ({ message, hint }),
);
