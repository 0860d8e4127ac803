// A decimal is held as the `number` that is nearest to it. With at most 15 digits, no two share one.

import type { FieldType } from "./field-type.js";
import { DOUBLE } from "./numbers.js";

export const DECIMAL_DIGITS = 15;
const UNITS_LIMIT = 1e15;

/** How many of its smallest units make 1. Engines need not compute `10 ** places` exactly, but must parse this so. */
export function scaleOf(places: number): number {
  return Number(`1e${places}`);
}

export function decimalType(places: number): FieldType<number> {
  const scale = scaleOf(places);
  const largest = ((UNITS_LIMIT - 1) / scale).toFixed(places);
  return {
    ...DOUBLE,
    expected: `a number from -${largest} to ${largest}`,
    sql: `numeric(${DECIMAL_DIGITS}, ${places})`,
    fit(value) {
      if (typeof value !== "number") return undefined;
      const scaled = Math.abs(value) * scale;
      if (!(scaled < UNITS_LIMIT)) return undefined;
      let units = Math.round(scaled);
      // The product is off by less than a quarter of a unit, so only near a half can it mislead.
      if (Math.abs(scaled - units) > 0.25) units = roundSpelling(Math.abs(value), places);
      return units < UNITS_LIMIT ? (value < 0 ? 0 - units : units) / scale : undefined;
    },
    // This finds 0.3 by `0.1 + 0.2`. Rounding to the places would go too far: 1.01 is greater than 1.005.
    operand: (value) =>
      typeof value === "number" ? Number(value.toPrecision(DECIMAL_DIGITS)) : DOUBLE.operand!(value),
    toText: (value) => value.toFixed(places),
  };
}

/** The units in a positive number's shortest spelling, with a half rounded up. */
function roundSpelling(value: number, places: number): number {
  const [mantissa, exponent] = value.toExponential().split("e");
  const kept = Number(exponent) + 1 + places;
  const digits = mantissa.replace(".", "").padEnd(kept + 1, "0");
  return Number(digits.slice(0, kept)) + (digits[kept] >= "5" ? 1 : 0);
}
