// Between a field's value and the text of a CSV cell.
import { fromJson, toJson } from "../persistence/snapshot/json.js";
import type { FieldDefinition } from "../tables/definition.js";
import { isInteger, isWide, type Value } from "../tables/values.js";

/** What a spreadsheet may take for a formula, and what would look like such a text once it is escaped. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const FLAGS = new Map(Object.entries({ true: true, yes: true, 1: true, false: false, no: false, 0: false }));

/** `null` stays null, for an empty cell without quotes. */
export function toCell(value: Value): string | null {
  if (value === null) return null;
  if (Array.isArray(value)) return JSON.stringify(toJson(value));
  const text = String(toJson(value));
  return (typeof value === "string" || value === -Infinity) && FORMULA.test(text) ? `'${text}` : text;
}

/**
 * The value that a cell spells, for the field to check. Throws if it could mean several.
 * @param isQuoted tells an empty string from null
 */
export function fromCell(
  field: FieldDefinition,
  cell: string,
  isQuoted: boolean,
  hasDecimalComma: boolean,
): unknown {
  const raw = cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
  if (field.type === "string" && !field.array) return raw === "" && field.optional && !isQuoted ? null : raw;
  const text = raw.trim();
  if (text === "") return field.optional ? null : field.array ? [] : "";
  if (field.array) return arrayIn(field, text);
  if (field.type === "bool") return FLAGS.get(text.toLowerCase()) ?? text;
  return numberIn(field, text, hasDecimalComma);
}

function arrayIn(field: FieldDefinition, text: string): unknown {
  try {
    return fromJson(field, JSON.parse(text));
  } catch {
    throw new Error(`${JSON.stringify(text)} is not an array in JSON, such as [1, 2] or ["a", "b"].`);
  }
}

function numberIn({ type }: FieldDefinition, written: string, hasDecimalComma: boolean): unknown {
  const quoted = JSON.stringify(written);
  if (/^[+-]?[\d.,]+$/.test(written) && written.includes(hasDecimalComma ? "." : ",")) {
    const advice = hasDecimalComma ? "" : "If the comma is the decimal sign, add --decimal-comma. ";
    throw new Error(`${quoted} is ambiguous. ${advice}Remove separators of thousands.`);
  }
  const text = (hasDecimalComma ? written.replace(",", ".") : written).replace("−", "-");
  if (!DECIMAL.test(text)) return /^(?:NaN|-?Infinity)$/.test(text) ? Number(text) : written;
  if (!isInteger(type)) return Number.isFinite(Number(text)) ? Number(text) : written;

  if (/^[+-]?\d{1,3}\.000$/.test(text))
    throw new Error(`${quoted} is ambiguous. Remove separators of thousands.`);
  if (/e/i.test(text))
    throw new Error(`${quoted} may have lost digits in a spreadsheet. Write it out in full.`);
  const digits = /^\+?(-?\d+)(?:\.0*)?$/.exec(text)?.[1];
  return digits !== undefined && isWide(type) ? BigInt(digits) : Number(text);
}
