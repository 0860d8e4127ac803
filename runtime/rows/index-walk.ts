// Answers an ordered query by walking a range index whose first fields the filter fixes, and whose next fields are the
// keys. Each row is still tested, unless the range is all that the filter asks for.

import { NONE, type Slot } from "../tables/arrays.js";
import type { IndexOrder } from "../tables/index-order.js";
import { isMissing } from "../tables/value-order.js";
import { budgetFor, choosePlan, directionsOf, isAnswered, isBound, type Plan } from "./order-planner.js";
import { compareRows, compareWith, isAfter, ROW_ID } from "./query.js";
import type { Query, SortKey, Source, Term, Test } from "./query.js";
import { Selection } from "./selection.js";

/** A longer slice of an index might lie mostly beyond the range. */
const LONGEST_SLICE = 1024;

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

  const isPastStart = (slot: Slot): boolean => (sideOf(slot) || (isPastCursor(slot) ? 1 : -1)) > 0;

  if (!selection && !isFromEnd && limit <= LONGEST_SLICE && terms.every((term) => isAnswered(term, plan))) {
    // No row has to be read if the last one is within the range, which in a large table is what saves the most.
    const slots = order.slots.slice(isPastStart, limit);
    while (slots.length > 0 && sideOf(slots[slots.length - 1]) > 0) slots.pop();
    return slots;
  }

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
  else order.slots.walk(isPastStart, visit);
  return budget < 0 ? undefined : (selection?.sorted() ?? slots);
}

/** Tells whether a row lies before the part of the order that the terms allow (negative), in it (0), or after it. */
function rangeIn(
  order: IndexOrder,
  plan: Plan,
  keys: readonly SortKey[],
  terms: readonly Term[],
): (slot: Slot) => number {
  const { prefix } = plan;
  const key = keys[0];
  const bounds = terms.filter((term) => isBound(term, plan));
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
