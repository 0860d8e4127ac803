// The order of a field's values. Sorting, range indexes and page cursors all go by it, so that they agree.

import { typeOf } from "../field-types/index.js";
import type { FieldDefinition } from "./definition.js";
import type { Scalar } from "./values.js";

/** Negative if `a` comes first, positive if `b` does, and 0 for a tie. */
export type ValueOrder = (a: Scalar, b: Scalar) => number;

export function isSortable(field: FieldDefinition): boolean {
  return !field.array && typeOf(field).kind !== "json";
}

export function orderOf(field: FieldDefinition): ValueOrder {
  const { rank } = typeOf(field);
  return rank ? (a, b) => naturalOrder(rank(a), rank(b)) : naturalOrder;
}

export function naturalOrder(a: Scalar, b: Scalar): number {
  return a === b ? 0 : a < b ? -1 : a > b ? 1 : 0;
}

/** Null and NaN equal nothing, and are neither above nor below anything. */
export function isMissing(value: unknown): boolean {
  return value === null || value !== value;
}

/** Compares two values of one sort key. A missing value comes last in both directions. */
export function compareKeys(order: ValueOrder, isDescending: boolean, a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (isMissing(a)) return isMissing(b) ? 0 : 1;
  if (isMissing(b)) return -1;
  return isDescending ? order(b as Scalar, a as Scalar) : order(a as Scalar, b as Scalar);
}
