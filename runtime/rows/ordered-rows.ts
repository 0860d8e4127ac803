// What `order by`, `limit`, `min_by` and `max_by` are compiled to. They order values as a container's `orderBy` does.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { compareKeys, isMissing, naturalOrder } from "../tables/value-order.js";
import type { Handle } from "./handle.js";
import type { AnyRow } from "./types.js";

export type SortValue = number | bigint | string | boolean | null | undefined;

/** With a small limit, sorting after every few rows would cost more than it saves. */
const SMALLEST_BATCH = 256;

/** One key of one run of a loop or aggregate. */
class KeyOrder {
  /** The first value that was not missing. The others have to be of its kind. */
  private first: unknown = undefined;

  constructor(
    private readonly isDescending: boolean,
    private readonly values: readonly string[] | undefined,
  ) {}

  /** The value to compare. A key is any expression, and `<` would order objects, or strings among numbers, by accident. */
  accept(value: unknown): unknown {
    if (value === undefined || isMissing(value)) return null;
    if (this.values) return this.values.indexOf(value as string);
    const kind = kindOf(value);
    if (kind !== undefined && kind === kindOf((this.first ??= value))) return value;
    const problem = kind ? `both ${show(this.first)} and ${show(value)}` : show(value);
    throw new RulewrightError(
      "invalid_value",
      `Rows cannot be ordered by ${problem}. A key has to give numbers, strings or booleans, and only one of these.`,
    );
  }

  compare(a: unknown, b: unknown): number {
    return compareKeys(naturalOrder, this.isDescending, a, b);
  }
}

function kindOf(value: unknown): string | undefined {
  const type = typeof value;
  return type === "number" || type === "bigint"
    ? "number"
    : type === "string" || type === "boolean"
      ? type
      : undefined;
}

/** @param values those of an enum, as they are declared */
export function keyOrder(direction: "asc" | "desc", values?: readonly string[]): KeyOrder {
  return new KeyOrder(direction === "desc", values);
}

/** @param values the value of each key for the first of `rows`, then for the second, and so on */
export function sortRows<T>(
  rows: readonly T[],
  values: readonly SortValue[],
  keys: readonly KeyOrder[],
  most = Infinity,
): T[] {
  const count = keys.length;
  const accepted = values.map((value, i) => keys[i % count].accept(value));
  const compare = (a: number, b: number): number => {
    for (let key = 0; key < count; key++) {
      const order = keys[key].compare(accepted[a * count + key], accepted[b * count + key]);
      if (order !== 0) return order;
    }
    return a - b;
  };
  // Under a limit, few more rows than that are kept, and most of the others lose to the last of them at once.
  let kept: number[] = [];
  let worst: number | undefined;
  for (let row = 0; row < rows.length; row++) {
    if (worst !== undefined && compare(row, worst) > 0) continue;
    if (kept.push(row) < most + Math.max(most, SMALLEST_BATCH)) continue;
    kept = kept.sort(compare).slice(0, most);
    worst = kept.at(-1);
  }
  return kept
    .sort(compare)
    .slice(0, most)
    .map((row) => rows[row]);
}

export function limit(value: number | bigint): number {
  const most = typeof value === "bigint" ? Number(value) : value;
  if (most === Infinity || (Number.isInteger(most) && most >= 0)) return most;
  throw new RulewrightError(
    "invalid_argument",
    `A loop's limit is a whole number from 0 up, not ${show(value)}.`,
  );
}

/** Whether the body of an ordered loop has removed one of these rows before the loop came to it. */
export function anyRemoved(...rows: (AnyRow | null)[]): boolean {
  return rows.some((row) => row !== null && !(row as unknown as Handle).$cells.$live);
}

/** The first row in a key's order, among those that have a value for it. */
export class FirstRow<R> {
  row: R | undefined = undefined;
  private best: unknown = null;

  constructor(private readonly key: KeyOrder) {}

  offer(value: SortValue, row: R): void {
    const accepted = this.key.accept(value);
    if (this.key.compare(accepted, this.best) >= 0) return;
    this.best = accepted;
    this.row = row;
  }
}
