import { NONE } from "../../tables/arrays.js";
import type { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import { setCounters } from "./fill.js";
import { type Snapshot, positionOf, tableNumber, type TableSnapshot } from "./snapshot.js";

/**
 * Brings a store up to a later snapshot of the same schema. Rows stay the objects that they were.
 * The changes are left in the undo log, for the caller to publish or finish.
 * @param removed for a snapshot of only the rows that changed, the ids that left each table
 */
export function updateTables(
  tableSet: TableSet,
  snapshot: Snapshot,
  removed?: readonly ArrayLike<number>[],
): void {
  tableSet.tables.forEach((table, i) => {
    const rows = snapshot.tables[i];
    const gone = removed
      ? Array.from(removed[i], (id) => table.slotOf(id)).filter((slot) => slot !== NONE)
      : table.slots().filter((slot) => positionOf(rows.ids, table.idAt(slot)) < 0);
    for (const slot of gone) table.remove(slot);
    updateRows(table, rows);
  });
  tableSet.relationships.forEach((relationship, i) => {
    const { parentEnd, childEnd, definition } = relationship;
    const { parents, stamps } = snapshot.links[i];
    const { ids } = snapshot.tables[tableNumber(snapshot.schema, definition.child.table)];
    const moves: [child: number, at: number][] = [];
    ids.forEach((id, at) => {
      const child = childEnd.table.slotOf(id);
      const parent = relationship.parents[child];
      const isLinked = parent !== NONE && parentEnd.table.idAt(parent) === parents[at];
      if (isLinked && relationship.children.stamps[child] === stamps[at]) return;
      relationship.move(child, NONE);
      if (parents[at] !== 0) moves.push([child, at]);
    });
    for (const [child, at] of moves.sort((a, b) => stamps[a[1]] - stamps[b[1]])) {
      relationship.move(child, parentEnd.table.slotOf(parents[at]), stamps[at]);
    }
  });
  setCounters(tableSet, snapshot);
}

function updateRows(table: Table, { ids, fields, ruleStates }: TableSnapshot): void {
  const columns = [...table.columns, ...[...ruleStates.keys()].map((name) => table.ruleState(name))];
  const values = [...fields, ...ruleStates.values()];
  ids.forEach((id, at) => {
    let slot = table.slotOf(id);
    if (slot === NONE) {
      slot = table.allocate();
      columns.forEach((column, i) => column.put(slot, values[i][at]));
      table.insert(slot, id);
    } else {
      columns.forEach((column, i) => column.write(slot, values[i][at]));
    }
    table.constraints.updateIndexMembership(slot);
  });
}
