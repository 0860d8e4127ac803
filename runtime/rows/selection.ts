// Answers a query by looking at every row that a source offers.

import { NONE, type Slot } from "../tables/arrays.js";
import type { Cursor } from "./cursors.js";
import { compareRows, isAfter, type Query, ROW_ID, type Source, type Term, type Test } from "./query.js";

/** With a small limit, sorting after every few rows would cost more than it saves. */
const SMALLEST_BATCH = 256;

/**
 * Keeps the first rows in a query's order among those that it is offered. It holds few more than the limit, and most
 * rows cost one comparison, with the last that is kept.
 */
export class Selection {
  private readonly slots: Slot[] = [];
  private worst: Slot = NONE;
  private readonly compare: (a: Slot, b: Slot) => number;

  constructor(
    private readonly source: Source,
    private readonly query: Query,
  ) {
    const { keys, isFromEnd } = query;
    const forward = (a: Slot, b: Slot): number =>
      compareRows(keys, keys.length, a, b) || (source.stampOf(a) < source.stampOf(b) ? -1 : 1);
    this.compare = isFromEnd ? (a, b) => forward(b, a) : forward;
  }

  get isFull(): boolean {
    return this.slots.length >= this.query.limit;
  }

  offer(slot: Slot): void {
    const { source } = this;
    const { keys, after, limit } = this.query;
    source.table.tableSet.reads?.row(source.table, slot);
    if (after !== undefined && !isAfter(source, keys, slot, after)) return;
    if (this.worst !== NONE && this.compare(slot, this.worst) > 0) return;
    if (this.slots.push(slot) >= limit + Math.max(limit, SMALLEST_BATCH))
      this.worst = this.sorted()[limit - 1];
  }

  sorted(): Slot[] {
    const { slots } = this;
    slots.sort(this.compare);
    if (this.isFull) slots.length = this.query.limit;
    return slots;
  }
}

export function selectByScan(
  source: Source,
  query: Query,
  terms: readonly Term[],
  test: Test | undefined,
): Slot[] {
  const inOrder = cursorInOrder(source, query, terms);
  const slots = inOrder
    ? takeFirst(source, inOrder, query, test)
    : sortAll(source, source.cursor(terms), query, test);
  // The test may be the application's, and may have removed rows.
  return test ? slots.filter((slot) => source.table.rows[slot] !== undefined) : slots;
}

/** A cursor that gives the rows in the query's order already, if there is one. */
function cursorInOrder(
  source: Source,
  { keys, isFromEnd }: Query,
  terms: readonly Term[],
): Cursor | undefined {
  if (keys.length > 0 && !(keys[0].field === ROW_ID && source.isOldestFirst)) return undefined;
  const isDescending = keys.length > 0 && keys[0].isDescending;
  return isDescending === isFromEnd ? source.cursor(terms) : source.cursorFromEnd?.(terms);
}

function takeFirst(
  source: Source,
  cursor: Cursor,
  { keys, after, limit }: Query,
  test: Test | undefined,
): Slot[] {
  const { table } = source;
  const slots: Slot[] = [];
  if (after) cursor.resumeAfter?.(after.stamp);
  for (let slot; slots.length < limit && (slot = cursor.advance()) !== NONE;) {
    if (after && !isAfter(source, keys, slot, after)) continue;
    if (!test || (test(slot) && table.rows[slot] !== undefined)) slots.push(slot);
  }
  return slots;
}

function sortAll(source: Source, cursor: Cursor, query: Query, test: Test | undefined): Slot[] {
  const { table } = source;
  const selection = new Selection(source, query);
  for (let slot; (slot = cursor.advance()) !== NONE;)
    if (!test || (test(slot) && table.rows[slot] !== undefined)) selection.offer(slot);
  return selection.sorted();
}
