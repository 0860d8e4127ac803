// What the compiler says about a formula, check or condition, and what its compiled expression calls.

import type { RuleInfo } from "./rules.js";

export interface ExpressionInfo extends RuleInfo {
  /** All that the expression reads, as paths from the anchor: `lines->product->price`. */
  readonly paths: readonly string[];
  /** The aggregates whose values are kept, inner ones first. */
  readonly aggregates?: readonly AggregateInfo[];
}

/** An aggregate ranges over combinations of rows. Position 0 is its owner, and each loop adds a position. */
export interface AggregateInfo {
  /** The table whose rows each have a value of their own. Without one, the database has a single value. */
  readonly owner?: string;
  readonly loops: readonly (readonly [from: number, step: string])[];
  /** What the argument reads, as paths from the row at a position. */
  readonly reads: readonly (readonly [from: number, path: string])[];
  /** Set if the argument is nothing but this field of the last loop's row. */
  readonly field?: string;
}

type Owner = object | null | undefined;
type Argument<T> = (...rows: never[]) => T;

/**
 * Gives an aggregate's value for an owner. The argument is a function of the rows at all positions. If it gives a
 * decimal, `places` are its places, and if an enum, `order` has its values.
 */
export interface Aggregator {
  sum(owner: Owner, value: Argument<number | null | undefined>, places?: number): number;
  bigSum(owner: Owner, value: Argument<bigint | null | undefined>): bigint;
  avg(owner: Owner, value: Argument<number | bigint | null | undefined>, places?: number): number | undefined;
  min<T>(owner: Owner, value: Argument<T>, order?: readonly string[]): NonNullable<T> | undefined;
  max<T>(owner: Owner, value: Argument<T>, order?: readonly string[]): NonNullable<T> | undefined;
  count(owner: Owner, value: Argument<unknown>): number;
  some(owner: Owner, value: Argument<unknown>): boolean;
  every(owner: Owner, value: Argument<unknown>): boolean;
}

/** Milliseconds, or a number with a unit: `"500ms"`, `"30s"`, `"30m"`, `"2h"` or `"7d"`. */
export type Duration = number | bigint | string;
