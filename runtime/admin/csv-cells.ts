// Between a field's value and the text of a CSV cell.
import { show } from "../common/show.js";
import { textOf, typeOf, type Value } from "../field-types/index.js";
import { fieldToJson, fromJson, toJson } from "../persistence/snapshot/json.js";
import type { FieldDefinition } from "../tables/definition.js";
import type { TimeColumn } from "./csv-columns.js";
import { parseNumber } from "./csv-numbers.js";
import type { CsvOptions } from "./csv-options.js";

/** Text that a spreadsheet may run as a formula. `'=x` matches too, so that escaping it can be undone. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const FLAGS = new Map(Object.entries({ true: true, yes: true, 1: true, false: false, no: false, 0: false }));

/** `null` stays null, for an empty cell without quotes. */
export function toCell(field: FieldDefinition, value: Value): string | null {
  if (value === null) return null;
  if (field.array) return JSON.stringify(fieldToJson(field, value));
  // A reader that has only doubles needs all the digits of a float.
  const isPlainNumber = field.type === "float" || field.type === "double";
  const text = isPlainNumber ? String(toJson(value)) : textOf(field, value);
  return (typeof value === "string" || value === -Infinity) && FORMULA.test(text) ? `'${text}` : text;
}

/**
 * The value that a cell spells, for the field to check. Throws if it could mean several.
 * @param times reads the cell if the field is a timestamp
 */
export function fromCell(
  field: FieldDefinition,
  cell: string,
  decimalSign: CsvOptions["decimalSign"],
  times?: TimeColumn,
): unknown {
  const raw = cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
  if (!field.array && (field.type === "string" || field.values?.includes(raw))) return raw;
  const text = raw.trim();
  if (text === "") return field.optional ? null : field.array ? [] : field.type === "json" ? null : "";
  if (field.array) return parseArray(field, text);
  if (times) return times.read(text);
  switch (typeOf(field).kind) {
    case "boolean":
      return FLAGS.get(text.toLowerCase()) ?? text;
    case "number":
      return parseNumber(field.type, text, decimalSign);
    case "string":
      return field.values ? parseChoice(field.values, text) : raw;
    case "json":
      return parseJson(text);
  }
}

/** People and spreadsheets change the case of letters, and write spaces for underscores. */
function parseChoice(values: readonly string[], text: string): string {
  if (values.includes(text)) return text;
  const fold = (value: string): string =>
    value
      .normalize("NFKC")
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, " ");
  const matches = values.filter((value) => fold(value) === fold(text));
  if (matches.length < 2) return matches[0] ?? text;
  throw new Error(
    `${show(text)} is ambiguous: it could be ${matches.map(show).join(" or ")}. Write it exactly so.`,
  );
}

function parseJson(text: string): unknown {
  try {
    // A spreadsheet saves true as TRUE.
    return JSON.parse(/^(?:true|false)$/i.test(text) ? text.toLowerCase() : text);
  } catch {
    throw new Error(`${show(text)} is not JSON, such as {"a": 1} or "text" with its quotes.`);
  }
}

function parseArray(field: FieldDefinition, text: string): unknown {
  try {
    return fromJson(field, JSON.parse(text));
  } catch {
    throw new Error(`${JSON.stringify(text)} is not an array in JSON, such as [1, 2] or ["a", "b"].`);
  }
}
