// Chooses an index for a filter. The filter is still applied to each row, so an index can change only how
// many rows are looked at.

import { NONE, type Slot } from "../tables/arrays.js";
import type { IndexPart } from "../tables/index-parts.js";
import type { Index } from "../tables/table-index.js";
import { ALL, type Table } from "../tables/table.js";
import { isSortable } from "../tables/value-order.js";
import type { Search } from "../tables/words.js";
import { type Cursor, FixedCursor, ListCursor } from "./cursors.js";
import { CandidateCursor, KeyCursor } from "./index-cursors.js";
import { equalTo, OPAQUE, ROW_ID, type Term } from "./query.js";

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
  if (terms.length === 1 && terms[0] === OPAQUE[0]) return undefined;
  const best = bestKey(table, terms);
  const byKey = best && new KeyCursor(best.index, () => best.key);
  if (best?.rank === Infinity) return byKey;
  return (
    planIds(table, terms) ??
    planSearch(table, terms) ??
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
    const key = index.parts.map((part) => keyFor(part, terms));
    const isWhole = !key.includes(undefined);
    if (!isWhole && (key[0] === undefined || !index.isOrdered)) continue;
    const rank = !isWhole ? 0 : index.definition.unique ? Infinity : key.length;
    if (!best || rank > best.rank) best = { index, key: isWhole ? key : [key[0]], rank };
  }
  return best;
}

/** What a part of an index is in all rows that meet the terms. Rows with one `email` have one `lower(email)` too. */
function keyFor({ column, inputs, from }: IndexPart, terms: readonly Term[]): unknown {
  const given = equalTo(terms, column.name);
  if (given !== undefined || column.isField) return given;
  if (!inputs.every(({ name, field }) => isSortable(field) && equalTo(terms, name) !== undefined))
    return undefined;
  try {
    return from(({ name }) => equalTo(terms, name)) ?? undefined;
  } catch {
    // A filter may ask for a value that the function refuses. It has to get the answer that a scan gives.
    return undefined;
  }
}

/** For `matches`. However many rows match, finding the words of the others would cost more. */
function planSearch(table: Table, terms: readonly Term[]): Cursor | undefined {
  for (const { field, comparison, value } of terms) {
    const index = comparison === "matches" ? textIndexOn(table, field) : undefined;
    if (index) return new CandidateCursor(index, index.search(value as Search));
  }
  return undefined;
}

export function textIndexOn(table: Table, field: string): Index | undefined {
  return table.indexes.find(({ definition }) => definition.kind === "text" && definition.fields[0] === field);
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
