import { ALL, type Table } from "../tables/table.js";
import type { TableSet } from "../tables/table-set.js";
import { tableOf } from "./handle.js";
import { tableTypes } from "./table-type.js";
import type { AnyRow, RowClass } from "./types.js";
import { insertRow } from "./writes.js";

/** @internal Gives each singleton table that lacks it its row, outside any transaction. No rule or store hears of that. */
export function addSingletonRows(tableSet: TableSet): void {
  for (const table of tableSet.tables) {
    if (!table.isSingleton || table.size > 0) continue;
    tableSet.undoLog.writable = true;
    insertRow(table);
    tableSet.undoLog.writable = false;
    tableSet.finishCommit();
  }
}

/** @internal */
export function onlyRow(table: Table): object {
  return table.rows[table.order.firsts[ALL]]!;
}

/** `Class.row` in the database that `from` is in. An optional step may have found no row to start from. */
export function singleton<From extends AnyRow | null | undefined, R>(
  from: From,
  Class: RowClass<R>,
): From extends AnyRow ? R : null;
export function singleton(from: unknown, Class: RowClass<unknown>): unknown {
  return from ? onlyRow(tableOf(from).tableSet.table(tableTypes.get(Class)!.definition.name)) : null;
}
