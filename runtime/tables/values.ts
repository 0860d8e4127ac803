// Comparing the values of fields.

import { operandFor, type Scalar, type TypeDeclaration, typeOf } from "../field-types/index.js";
import type { Comparison } from "./definition.js";

export type { Scalar, Value } from "../field-types/index.js";

/** Whether writing one over the other is no change. The order of an object's keys does not count. */
export function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  return typeof a === "object" && typeof b === "object" && a !== null && b !== null && sameContent(a, b);
}

function sameContent(a: object, b: object): boolean {
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => same(item, b[i]));
  const entries = Object.entries(a);
  return (
    Object.prototype.toString.call(b) === "[object Object]" &&
    entries.length === Object.keys(b).length &&
    entries.every(([key, item]) => Object.hasOwn(b, key) && same(item, b[key as keyof object]))
  );
}

function equal(a: unknown, b: unknown): boolean {
  // Loose equality is what compares a bigint with a number exactly.
  if (typeof a === "bigint" || typeof b === "bigint") return a == b;
  return a === b || (typeof a === "object" && same(a, b));
}

const COMPARISONS: Record<Comparison, (a: Scalar, b: Scalar) => boolean> = {
  "=": equal,
  "!=": (a, b) => !equal(a, b),
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/**
 * A comparison as filters and index conditions make it: false if either side is null.
 * @param field the field whose order counts
 */
export function compare(comparison: Comparison, a: unknown, b: unknown, field?: TypeDeclaration): boolean {
  if (a === null || b === null) return false;
  const rank = field?.values && comparison !== "=" && comparison !== "!=" && typeOf(field).rank;
  return rank
    ? COMPARISONS[comparison](rank(a as Scalar), rank(b as Scalar))
    : COMPARISONS[comparison](a as Scalar, b as Scalar);
}

/** As `operandFor`, but what cannot be compared is passed on, and so equals nothing. */
export function asOperand(field: TypeDeclaration, value: unknown): unknown {
  return operandFor(field, value) ?? value;
}
