// Between a field's value and the text of a CSV cell.
import { fromJson, toJson } from "../persistence/snapshot/json.js";
import type { FieldDefinition } from "../tables/definition.js";
import type { Value } from "../tables/values.js";
import { parseNumber } from "./csv-numbers.js";
import type { CsvOptions } from "./csv-options.js";

/** Text that a spreadsheet may run as a formula. `'=x` matches too, so that escaping it can be undone. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const FLAGS = new Map(Object.entries({ true: true, yes: true, 1: true, false: false, no: false, 0: false }));

/** `null` stays null, for an empty cell without quotes. */
export function toCell(value: Value): string | null {
  if (value === null) return null;
  if (Array.isArray(value)) return JSON.stringify(toJson(value));
  const text = String(toJson(value));
  return (typeof value === "string" || value === -Infinity) && FORMULA.test(text) ? `'${text}` : text;
}

/** The value that a cell spells, for the field to check. Throws if it could mean several. */
export function fromCell(
  field: FieldDefinition,
  cell: string,
  decimalSign: CsvOptions["decimalSign"],
): unknown {
  const raw = cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
  if (field.type === "string" && !field.array) return raw;
  const text = raw.trim();
  if (text === "") return field.optional ? null : field.array ? [] : "";
  if (field.array) return parseArray(field, text);
  if (field.type === "bool") return FLAGS.get(text.toLowerCase()) ?? text;
  return parseNumber(field.type, text, decimalSign);
}

function parseArray(field: FieldDefinition, text: string): unknown {
  try {
    return fromJson(field, JSON.parse(text));
  } catch {
    throw new Error(`${JSON.stringify(text)} is not an array in JSON, such as [1, 2] or ["a", "b"].`);
  }
}
