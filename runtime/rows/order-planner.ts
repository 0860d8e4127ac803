// Answers an ordered query by walking a range index whose first fields the filter fixes, and whose next fields are the
// keys. As in `planner.ts`, each row is still tested, so an index changes only how many rows are looked at.

import { NONE, type Slot } from "../tables/arrays.js";
import type { IndexOrder } from "../tables/index-order.js";
import type { Index } from "../tables/table-index.js";
import type { Table } from "../tables/table.js";
import { isMissing } from "../tables/value-order.js";
import { textIndexOn } from "./planner.js";
import { compareRows, compareWith, equalTo, isAfter, ROW_ID } from "./query.js";
import type { Query, SortKey, Source, Term, Test } from "./query.js";
import { Selection } from "./selection.js";

interface Plan {
  readonly index: Index;
  /** The values of the index's first fields. */
  readonly prefix: readonly unknown[];
  /** How many of the keys are the fields after those. */
  readonly covered: number;
}

/** The rows of a table that the query asks for, or `undefined` if they are better found by a scan. */
export function selectByIndex(
  source: Source,
  query: Query,
  terms: readonly Term[],
  test: Test | undefined,
): Slot[] | undefined {
  const { keys, after, limit, isFromEnd } = query;
  const plan = choosePlan(source.table, query, terms);
  let budget = plan ? budgetFor(plan, terms, limit) : 0;
  if (!plan || budget === 0) return undefined;

  const { index, prefix, covered } = plan;
  const order = index.ordered(directionsOf(plan, keys), prefix);
  const sideOf = rangeIn(order, plan, keys, terms);
  // Rows that tie in the index have to be sorted by the remaining keys.
  const selection =
    covered < keys.length && keys[covered].field !== ROW_ID ? new Selection(source, query) : undefined;
  const isPastCursor = (slot: Slot): boolean =>
    !after || (selection ? compareWith(keys, covered, slot, after) >= 0 : isAfter(source, keys, slot, after));

  const slots: Slot[] = [];
  const writes = index.additions + index.deletions;
  let previous = NONE;
  const visit = (slot: Slot): boolean => {
    if (sideOf(slot) !== 0) return false;
    if (selection?.isFull && compareRows(keys, covered, slot, previous) !== 0) return false;
    previous = slot;
    const passes = !test || test(slot);
    // A test that writes to the index moves rows under the walk.
    if (index.additions + index.deletions !== writes) budget = 0;
    if (--budget < 0) return false;
    if (!passes) return true;
    selection?.offer(slot);
    return selection !== undefined || slots.push(slot) < limit;
  };
  if (isFromEnd) order.slots.walkBack((slot) => sideOf(slot) > 0, visit);
  else order.slots.walk((slot) => (sideOf(slot) || (isPastCursor(slot) ? 1 : -1)) > 0, visit);
  return budget < 0 ? undefined : (selection?.sorted() ?? slots);
}

/** The index that covers the most keys, and among those the one with the longest prefix. */
function choosePlan(table: Table, { keys, isFromEnd }: Query, terms: readonly Term[]): Plan | undefined {
  // A scan gives rows oldest first by itself, but needs help to give those of a key newest first.
  const isNewestFirst =
    keys.length === 0 ? isFromEnd : keys[0].field === ROW_ID && keys[0].isDescending !== isFromEnd;
  const firstKey = keys.length > 0 ? keys[0].field.name : undefined;
  let best: Plan | undefined;
  for (const index of table.indexes) {
    if (index.membership || !index.isOrdered) continue;
    const { columns } = index;
    const prefix: unknown[] = [];
    for (const { name } of columns) {
      const value = name === firstKey ? undefined : equalTo(terms, name);
      if (value === undefined) break;
      prefix.push(value);
    }
    const most = Math.min(keys.length, columns.length - prefix.length);
    let covered = 0;
    while (covered < most && columns[prefix.length + covered].name === keys[covered].field.name) covered++;
    if (covered === 0 && !(isNewestFirst && prefix.length > 0)) continue;
    if (!best || (covered - best.covered || prefix.length - best.prefix.length) > 0)
      best = { index, prefix, covered };
  }
  return best;
}

/**
 * How many rows the walk may look at before it gives way to another index that the filter could use. If `m` of `n` rows
 * pass, the walk looks at about `limit * n / m` rows and the other index at `m`. The lesser is at most √(limit * n).
 */
function budgetFor({ index, prefix, covered }: Plan, terms: readonly Term[], limit: number): number {
  const { table, columns } = index;
  const used = prefix.length + Math.min(covered, 1);
  let budget = Infinity;
  for (const { field, comparison } of terms) {
    if (comparison === "matches" && textIndexOn(table, field)) return 0;
    if (comparison === "!=" || comparison === "matches") continue;
    const at = columns.findIndex(({ name }) => name === field);
    if (at >= 0 && at < used && comparison !== "in") continue;
    const isExact = comparison === "=" || comparison === "in";
    if (field === ROW_ID.name && isExact) return 0;
    for (const other of table.indexes) {
      if (other.membership || (other.columns[0].name !== field && other.definition.fields[0] !== field))
        continue;
      if (limit >= table.size || (isExact && other.definition.unique && other.columns.length === 1)) return 0;
      budget = Math.ceil(Math.sqrt(limit * table.size));
    }
  }
  return budget;
}

function directionsOf({ prefix, covered }: Plan, keys: readonly SortKey[]): boolean[] {
  const directions: boolean[] = [];
  for (let i = 0; i < prefix.length; i++) directions.push(false);
  for (let i = 0; i < covered; i++) directions.push(keys[i].isDescending);
  directions.push(covered < keys.length && keys[covered].field === ROW_ID && keys[covered].isDescending);
  return directions;
}

/** Tells whether a row lies before the part of the order that the terms allow (negative), in it (0), or after it. */
function rangeIn(
  order: IndexOrder,
  { prefix, covered }: Plan,
  keys: readonly SortKey[],
  terms: readonly Term[],
): (slot: Slot) => number {
  const key = keys[0];
  const bounds = terms.filter(
    ({ field, comparison }) => covered > 0 && field === key.field.name && /^[<=>]/.test(comparison),
  );
  return (slot) => {
    for (let i = 0; i < prefix.length; i++) {
      const sign = order.compareAt(i, slot, prefix[i]);
      if (sign !== 0) return sign;
    }
    if (bounds.length === 0) return 0;
    if (isMissing(key.read(slot))) return 1;
    let side = 0;
    for (const { comparison, value } of bounds) {
      const sign = order.compareAt(prefix.length, slot, value);
      // The side on which a row fails this bound. For `=`, that is either side.
      const outside = comparison === "=" ? sign : comparison.startsWith(">") === key.isDescending ? 1 : -1;
      const fails = sign === 0 ? !comparison.endsWith("=") : sign * outside > 0;
      if (fails && outside > 0) return 1;
      if (fails) side = -1;
    }
    return side;
  };
}
