import { DECIMAL_DIGITS } from "../../../runtime/field-types/index.js";
import { defineDiagnostic, type Wording } from "../diagnostic.js";
import { example } from "./wording.js";

export const badEnum = defineDiagnostic(
  {
    code: 72401,
    severity: "error",
    title: "Enum without values, or with one twice",
    explanation: "An enum lists one or more values in brackets, each of them once.",
    example: example("table bill (status enum(open, paid, open))", "table bill (status enum(open, paid))"),
  },
  (message: string, hint?: string) => ({ message, hint }),
);

export const badPlaces = defineDiagnostic(
  {
    code: 72402,
    severity: "error",
    title: "Decimal without its places",
    explanation: `A decimal always has ${DECIMAL_DIGITS} digits in all, so it names only how many of them follow the point.`,
    example: example("table bill (total decimal(10, 2))", "table bill (total decimal(2))"),
  },
  (places: number | undefined, fixes: Wording["fixes"]) => ({
    message: `A decimal takes one number in brackets: its places after the point, from 0 to ${DECIMAL_DIGITS}.`,
    hint: `Write 'decimal(${places ?? 2})'${places === undefined ? " for hundredths" : ""}. It has ${DECIMAL_DIGITS} digits in all.`,
    fixes,
  }),
);

export const badDefault = defineDiagnostic(
  {
    code: 72403,
    severity: "error",
    title: "Default does not suit the field",
    explanation:
      "A default is a literal that the field can hold, `now()` for a timestamp, or `uuid()` for a string.",
    example: example(
      "table bill (sent timestamp default current_timestamp)",
      "table bill (sent timestamp default now())",
    ),
  },
  (wording: Wording) => wording,
);

export const modifiersConflict = defineDiagnostic(
  {
    code: 72404,
    severity: "error",
    title: "Two sources for a field's first value",
    explanation:
      "`required`, `default`, `identity` and `derived` each say where a new row's value comes from, so a field has at most one of them.",
    example: example("table bill (copies int8 required default 1)", "table bill (copies int8 default 1)"),
  },
  (field: string, first: string, second: string) => ({
    message: `'${field}' cannot have both '${first}' and '${second}': each says where its first value comes from.`,
    hint: `Remove one of them.${second === "required" ? " Without 'required', the field is still never null unless it is 'optional'." : ""}`,
  }),
);

export const jsonIndexed = defineDiagnostic(
  {
    code: 72405,
    severity: "error",
    title: "JSON in an index",
    explanation:
      "A `json` field cannot be unique or indexed. Keep what you look rows up by in a field of its own.",
    example: example("table event (body json unique)", "table event (body json, code string unique)"),
  },
  (field: string) => ({
    message: `'${field}' is of type json, so it cannot be unique or indexed.`,
    hint: "Keep the part that you look rows up by in a field of its own, which may be derived.",
  }),
);
