// Numbers as people and spreadsheets write them.
import type { ScalarType } from "../tables/definition.js";
import { isInteger, isWide } from "../field-types/index.js";
import type { CsvOptions } from "./csv-options.js";

type DecimalSign = CsvOptions["decimalSign"];

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** A whole part with one sign between its groups of digits, as in 1,234,567 or 12 345 or 1,23,456. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\p{Zs}])(?:\d{2,3}\1)*\d{3}(?!\d)/u;

/** Whether the point could be a decimal point or a separator of thousands, as in 1.234. */
export function hasAmbiguousPoint(cell: string): boolean {
  return /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/.test(toAscii(cell));
}

export function ambiguousNumber(written: string): string {
  return (
    `${JSON.stringify(written.trim())} is ambiguous. ` +
    "Add --decimal-point if the file writes numbers as 1,234.5, or --decimal-comma if it writes them as 1.234,5."
  );
}

/** The number that a cell spells, or else the cell itself, for the field to refuse. Throws if it is ambiguous. */
export function parseNumber(type: ScalarType, written: string, sign: DecimalSign): unknown {
  const text = DECIMAL.test(written) && sign !== "," ? written : normalize(written, sign);
  if (!DECIMAL.test(text)) return /^(?:NaN|[+-]?Infinity)$/.test(text) ? Number(text) : written;
  if (!isInteger(type)) return Number.isFinite(Number(text)) ? Number(text) : written;

  if (!sign && hasAmbiguousPoint(written)) throw new Error(ambiguousNumber(written));
  if (/e/i.test(text)) {
    throw new Error(
      `${JSON.stringify(written)} may have lost digits in a spreadsheet. Write it out in full.`,
    );
  }
  const digits = /^\+?(-?\d+)(?:\.0*)?$/.exec(text)?.[1];
  return digits !== undefined && isWide(type) ? BigInt(digits) : Number(text);
}

/** Rewrites a number as JavaScript reads it. */
function normalize(written: string, sign: DecimalSign): string {
  let text = toAscii(written).replace(/^([+-]?)inf$/i, "$1Infinity");
  const isNumeric = /^[+-]?[\d.,'’\p{Zs}]+(?:e[+-]?\d+)?$/iu.test(text);
  const [whole, separator] = GROUPED.exec(text) ?? [];
  // A comma that is followed by a point or another comma, as in 1,234.5, cannot be the decimal sign.
  const groupsByComma = separator === "," && /,.*[.,]/.test(text) && !text.includes(",", whole!.length);
  if (!sign && isNumeric && !groupsByComma && /,|\..*\./.test(text))
    throw new Error(ambiguousNumber(written));
  if (whole && separator !== (sign ?? ".")) text = whole.replaceAll(separator, "") + text.slice(whole.length);
  if (isNumeric && text.includes(sign === "," ? "." : ",")) {
    const example = sign === "," ? "1.234,5, as --decimal-comma" : "1,234.5, as --decimal-point";
    throw new Error(`${JSON.stringify(written)} is not written like ${example} says.`);
  }
  return text.replace(",", ".");
}

/** Replaces the typographic minus, and the full-width digits and signs of East Asian keyboards. */
function toAscii(text: string): string {
  return text.replace(/[−\uff0b-\uff19]/g, (sign) => (sign === "−" ? "-" : sign.normalize("NFKC")));
}
