// What a firing has to take from the undo log before the commit clears it.

import { bindingOf } from "../rows/cells.js";
import { fieldsOf } from "../rows/drafts.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import type { Table } from "../tables/table.js";
import { withLinks } from "./old-row.js";
import type { QueuedFiring } from "./queue.js";
import type { OldFields } from "./subscription.js";

export function takeFromUndoLog(firing: QueuedFiring, changes: Changes, change: number): void {
  if (firing.subscription.usesContext && firing.event !== "row_insert")
    firing.old = oldFields(changes, change);
  if (firing.event !== "row_delete") return;
  firing.anchor = copyOfRemoved(changes, change);
  firing.slot = NONE;
}

/** The row's fields and to-one links before the transaction. */
export function oldFields(changes: Changes, change: number): OldFields {
  const table = changes.table(change);
  const fields = fieldsOf(table, (name) => changes.before(change, table.column(name)));
  const linked = table.links.map((link) =>
    link.many ? undefined : link.target.rows[changes.linkedBefore(change, link)],
  );
  return withLinks(table, fields, linked);
}

/** The same for a row that the transaction has not touched. */
export function currentFields(table: Table, slot: Slot): OldFields {
  const fields = fieldsOf(table, (name) => table.column(name).get(slot));
  const linked = table.links.map((link) => (link.many ? undefined : link.target.rows[link.first(slot)]));
  return withLinks(table, fields, linked);
}

/** The anchor of `on_delete`. */
export function copyOfRemoved(changes: Changes, change: number): object {
  const [table, slot] = [changes.table(change), changes.slot(change)];
  const fields = table.columns.map((column) => column.get(slot));
  return bindingOf(table).copy(table.idAt(slot), fields, changes.removal(change).linked);
}
