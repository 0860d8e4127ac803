// Chooses a range index for an ordered query. `index-walk.ts` carries the plan out.

import type { Index } from "../tables/table-index.js";
import type { Table } from "../tables/table.js";
import { isMissing } from "../tables/value-order.js";
import { textIndexOn } from "./planner.js";
import { equalTo, type Query, ROW_ID, type SortKey, type Term } from "./query.js";

export interface Plan {
  readonly index: Index;
  /** The values of the index's first fields. */
  readonly prefix: readonly unknown[];
  /** How many of the keys are the fields after those. */
  readonly covered: number;
}

/** The index that covers the most keys, and among those the one with the longest prefix. */
export function choosePlan(
  table: Table,
  { keys, isFromEnd }: Query,
  terms: readonly Term[],
): Plan | undefined {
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
export function budgetFor({ index, prefix, covered }: Plan, terms: readonly Term[], limit: number): number {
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

export function directionsOf({ prefix, covered }: Plan, keys: readonly SortKey[]): boolean[] {
  const directions: boolean[] = [];
  for (let i = 0; i < prefix.length; i++) directions.push(false);
  for (let i = 0; i < covered; i++) directions.push(keys[i].isDescending);
  directions.push(covered < keys.length && keys[covered].field === ROW_ID && keys[covered].isDescending);
  return directions;
}

/** Whether a term limits the first key, and so the part of the index that is walked. */
export function isBound({ field, comparison }: Term, { index, prefix, covered }: Plan): boolean {
  return covered > 0 && field === index.columns[prefix.length].name && "<=>".includes(comparison[0]);
}

/** Whether all rows in that part meet the term. */
export function isAnswered(term: Term, plan: Plan): boolean {
  const { field, comparison, value } = term;
  if (isMissing(value)) return false;
  const isFixed = (fixed: unknown, at: number): boolean =>
    fixed === value && plan.index.columns[at].name === field;
  return (comparison === "=" && plan.prefix.some(isFixed)) || isBound(term, plan);
}
