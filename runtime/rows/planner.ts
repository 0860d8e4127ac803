// Chooses an index for a filter. The filter is still applied to each row, so an index can change only how
// many rows are looked at.

import { NONE, type Slot } from "../tables/arrays.js";
import type { Index } from "../tables/table-index.js";
import { ALL, type Table } from "../tables/table.js";
import { type Cursor, FixedCursor, ListCursor } from "./cursors.js";
import { CandidateCursor, KeyCursor } from "./index-cursors.js";
import { equalTo, ROW_ID, type Term } from "./query.js";

/** Candidates have to be sorted into row order. Beyond this share of the table, scanning is quicker. */
const CANDIDATE_SHARE = 1 / 8;

interface KeyPlan {
  readonly index: Index;
  readonly key: readonly unknown[];
  /** How narrow the key is likely to be. It is infinite if only one row can have it. */
  readonly rank: number;
}

/** A cursor over at least the rows that meet all `terms`, or `undefined` if no index helps. */
export function planScan(table: Table, terms: readonly Term[]): Cursor | undefined {
  const best = bestKey(table, terms);
  const byKey = best && new KeyCursor(best.index, () => best.key);
  if (best?.rank === Infinity) return byKey;
  return (
    planIds(table, terms) ??
    byKey ??
    planList(table, terms) ??
    planRange(table, terms) ??
    planNewer(table, terms)
  );
}

function bestKey(table: Table, terms: readonly Term[]): KeyPlan | undefined {
  let best: KeyPlan | undefined;
  for (const index of table.indexes) {
    if (index.membership) continue;
    const key = index.columns.map(({ name }) => equalTo(terms, name));
    const isWhole = !key.includes(undefined);
    if (!isWhole && (key[0] === undefined || !index.isOrdered)) continue;
    const rank = !isWhole ? 0 : index.definition.unique ? Infinity : key.length;
    if (!best || rank > best.rank) best = { index, key: isWhole ? key : [key[0]], rank };
  }
  return best;
}

/** For `rowId.eq` and `rowId.in`. */
function planIds(table: Table, terms: readonly Term[]): Cursor | undefined {
  const term = terms.find(
    ({ field, comparison }) => field === ROW_ID.name && (comparison === "=" || comparison === "in"),
  );
  if (!term) return undefined;
  const ids = term.comparison === "in" ? [...(term.value as Set<number>)] : [term.value as number];
  const { nextId, reads } = table.tableSet;
  // A loop would have to reach a row that gets such an id while it runs.
  if (ids.some((id) => id >= nextId)) return undefined;
  for (const id of ids) reads?.rowId(id);
  const slots = ids.sort((a, b) => a - b).map((id) => table.slotOf(id));
  return new FixedCursor(
    table,
    slots.filter((slot) => slot !== NONE),
  );
}

/** For `rowId.gt`. */
function planNewer(table: Table, terms: readonly Term[]): Cursor | undefined {
  const term = terms.find(({ field, comparison }) => field === ROW_ID.name && comparison === ">");
  if (!term) return undefined;
  table.tableSet.reads?.scan(table);
  const cursor = new ListCursor(table, table.order, ALL);
  cursor.resumeAfter(term.value as number);
  return cursor;
}

/** For `in`. */
function planList(table: Table, terms: readonly Term[]): Cursor | undefined {
  for (const index of table.indexes) {
    if (index.membership || (index.columns.length > 1 && !index.isOrdered)) continue;
    const term = terms.find(
      ({ field, comparison }) => field === index.columns[0].name && comparison === "in",
    );
    const candidates = term && findAll(index, term.value as Set<unknown>);
    if (candidates) return new CandidateCursor(index, candidates);
  }
  return undefined;
}

function findAll(index: Index, values: ReadonlySet<unknown>): Slot[] | undefined {
  const { table } = index;
  const limit = Math.max(values.size, candidateLimit(table));
  const found: Slot[] = [];
  for (const value of values) {
    const key = [value];
    for (let slot = index.find(key); slot !== NONE; slot = index.find(key, table.idAt(slot)))
      if (found.push(slot) > limit) return undefined;
  }
  return found;
}

function planRange(table: Table, terms: readonly Term[]): Cursor | undefined {
  for (const index of table.indexes) {
    if (index.membership || !index.isOrdered) continue;
    const bound = (sign: string): unknown =>
      terms.find(({ field, comparison }) => field === index.columns[0].name && comparison.startsWith(sign))
        ?.value;
    const [low, high] = [bound(">"), bound("<")];
    if (low === undefined && high === undefined) continue;
    const candidates = index.between(low, high, candidateLimit(table));
    if (candidates) return new CandidateCursor(index, candidates);
  }
  return undefined;
}

function candidateLimit({ size }: Table): number {
  return Math.max(16, size * CANDIDATE_SHARE);
}
