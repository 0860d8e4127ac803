// Chooses an index for a filter. The filter is still applied to each row, so an index can change only how
// many rows are looked at.

import type { Index } from "../tables/table-index.js";
import type { Table } from "../tables/table.js";
import type { Scalar } from "../tables/values.js";
import { type Cursor, KeyCursor, RangeCursor } from "./cursors.js";
import type { Term } from "./expressions.js";

/** Candidates have to be sorted into row order. Beyond this share of the table, scanning is quicker. */
const RANGE_SHARE = 1 / 8;

/** A cursor over at least the rows that meet all `terms`, or `undefined` if no index helps. */
export function planScan(table: Table, terms: readonly Term[]): Cursor | undefined {
  const equalTo = (name: string): unknown =>
    terms.find(({ field, comparison }) => field === name && comparison === "=")?.value;

  let best: { index: Index; key: unknown[]; rank: number } | undefined;
  for (const index of table.indexes) {
    if (index.membership) continue;
    const key = index.columns.map(({ name }) => equalTo(name));
    const isWhole = !key.includes(undefined);
    if (!isWhole && (key[0] === undefined || !index.isOrdered)) continue;
    const rank = !isWhole ? 0 : index.definition.unique ? Infinity : key.length;
    if (!best || rank > best.rank) best = { index, key: isWhole ? key : [key[0]], rank };
  }
  if (!best) return planRange(table, terms);
  const { index, key } = best;
  return new KeyCursor(index, () => key);
}

function planRange(table: Table, terms: readonly Term[]): Cursor | undefined {
  for (const index of table.indexes) {
    if (index.membership || !index.isOrdered) continue;
    const bound = (sign: string): Scalar | undefined =>
      terms.find(({ field, comparison }) => field === index.columns[0].name && comparison.startsWith(sign))
        ?.value as Scalar | undefined;
    const [low, high] = [bound(">"), bound("<")];
    if (low === undefined && high === undefined) continue;
    const candidates = index.between(low, high, Math.max(16, table.size * RANGE_SHARE));
    if (candidates) return new RangeCursor(index, candidates);
  }
  return undefined;
}
