// What a firing has to take from the undo log before the commit clears it.

import { bindingOf } from "../rows/cells.js";
import { fieldsOf } from "../rows/drafts.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import type { Table } from "../tables/table.js";
import type { QueuedFiring } from "./queue.js";
import type { OldFields } from "./subscription.js";

export function takeFromUndoLog(firing: QueuedFiring, changes: Changes, change: number): void {
  if (firing.subscription.usesContext && firing.event !== "row_insert")
    firing.old = oldFields(changes, change);
  if (firing.event !== "row_delete") return;
  firing.anchor = copyOfRemoved(changes, change);
  firing.slot = NONE;
}

/** The row's fields before the transaction. */
export function oldFields(changes: Changes, change: number): OldFields {
  const table = changes.table(change);
  return fieldsOf(table, (name) => changes.before(change, table.column(name)));
}

/** The same for a row that the transaction has not touched. */
export function currentFields(table: Table, slot: Slot): OldFields {
  return fieldsOf(table, (name) => table.column(name).get(slot));
}

/** The anchor of `on_delete`. */
export function copyOfRemoved(changes: Changes, change: number): object {
  const [table, slot] = [changes.table(change), changes.slot(change)];
  const fields = table.columns.map((column) => column.get(slot));
  return bindingOf(table).copy(table.idAt(slot), fields, changes.removal(change).linked);
}
