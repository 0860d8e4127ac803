// What a container is asked for, in the terms that the planners and the sorting share.

import type { Slot } from "../tables/arrays.js";
import type { Comparison, FieldDefinition } from "../tables/definition.js";
import type { Table } from "../tables/table.js";
import { compareKeys, type ValueOrder } from "../tables/value-order.js";
import type { Cursor } from "./cursors.js";

export type Test = (slot: Slot) => unknown;

/** A filter passes the rows that meet all of its terms. An index may be able to answer some of them. */
export interface Term {
  readonly field: string;
  readonly comparison: Comparison | "in" | "matches";
  /** For `in`, a set of values. For `matches`, a `Search`. */
  readonly value: unknown;
}

export const NO_TERMS: readonly Term[] = [];

/** The terms of a filter that only its test can answer, such as a function or an `or`. */
export const OPAQUE: readonly Term[] = [{ field: "", comparison: "!=", value: undefined }];

/** Stands for `expr.rowId` where a field is expected. No field's name starts with `$`. */
export const ROW_ID: FieldDefinition = { name: "$rowId", type: "double" };

export interface SortKey {
  readonly field: FieldDefinition;
  readonly read: (slot: Slot) => unknown;
  readonly order: ValueOrder;
  readonly isDescending: boolean;
}

/** A place in an order, which stays where it is when the row that it was taken from changes or goes. */
export interface Position {
  /** One for each key. */
  readonly values: readonly unknown[];
  readonly stamp: number;
}

export interface Query {
  readonly keys: readonly SortKey[];
  readonly limit: number;
  readonly after: Position | undefined;
  /** Asks for the last rows, the very last one first. It does not go with `after`. */
  readonly isFromEnd: boolean;
}

/** Rows before they are sorted. */
export interface Source {
  readonly table: Table;
  /** Whether they come in the order of their ids. */
  readonly isOldestFirst: boolean;
  cursor(terms: readonly Term[]): Cursor;
  cursorFromEnd?(terms: readonly Term[]): Cursor | undefined;
  stampOf(slot: Slot): number;
}

/** The value that a field has in all rows that meet the terms, if they say so. */
export function equalTo(terms: readonly Term[], name: string): unknown {
  for (const term of terms) if (term.comparison === "=" && term.field === name) return term.value;
  return undefined;
}

/** Compares two rows by the first `count` keys. */
export function compareRows(keys: readonly SortKey[], count: number, a: Slot, b: Slot): number {
  for (let i = 0; i < count; i++) {
    const { read, order, isDescending } = keys[i];
    const sign = compareKeys(order, isDescending, read(a), read(b));
    if (sign !== 0) return sign;
  }
  return 0;
}

/** Compares a row with a position by the first `count` keys. */
export function compareWith(
  keys: readonly SortKey[],
  count: number,
  slot: Slot,
  { values }: Position,
): number {
  for (let i = 0; i < count; i++) {
    const { read, order, isDescending } = keys[i];
    const sign = compareKeys(order, isDescending, read(slot), values[i]);
    if (sign !== 0) return sign;
  }
  return 0;
}

export function isAfter(source: Source, keys: readonly SortKey[], slot: Slot, position: Position): boolean {
  return (compareWith(keys, keys.length, slot, position) || source.stampOf(slot) - position.stamp) > 0;
}
