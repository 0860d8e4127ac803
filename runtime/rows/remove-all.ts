import type { Slot } from "../tables/arrays.js";
import type { Table } from "../tables/table.js";
import { removeRow } from "../tables/removal.js";

/** Removes all of the rows or, if one of them is refused, none. */
export function removeRows(table: Table, slots: readonly Slot[], force: boolean): void {
  const { tableSet } = table;
  const mark = tableSet.startWrite(table);
  try {
    for (const slot of childrenFirst(table, slots)) {
      tableSet.reads?.row(table, slot);
      // It may have gone with an earlier row.
      if (table.rows[slot] !== undefined) removeRow(table, slot, force);
    }
  } catch (error) {
    tableSet.undoLog.rollback(mark);
    throw error;
  }
}

/** In a table that links to itself, a parent is not to be refused for children that are about to go too. */
function childrenFirst(table: Table, slots: readonly Slot[]): readonly Slot[] {
  const links = table.links.filter(({ many, isParent, target }) => many && isParent && target === table);
  if (links.length === 0) return slots;
  const waiting = new Set(slots);
  const ordered: Slot[] = [];
  // A negated slot stands for a row whose children have been dealt with.
  const stack = slots.toReversed();
  for (let slot; (slot = stack.pop()) !== undefined;) {
    if (slot < 0) ordered.push(-slot);
    if (!waiting.delete(slot)) continue;
    stack.push(-slot);
    for (const { relationship } of links)
      for (const child of relationship.children.slots(slot).reverse()) stack.push(child);
  }
  return ordered;
}
