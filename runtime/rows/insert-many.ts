import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { Table } from "../tables/table.js";
import { checkValues, insertRow } from "./writes.js";

export function insertRows(table: Table, source: unknown): number {
  const { tableSet } = table;
  tableSet.startWrite(table);
  // Containers are live, so a generator that copies the table's rows would otherwise never reach their end.
  const items = Array.isArray(source) ? (source as unknown[]) : [...iterable(table, source)];
  const mark = tableSet.startWrite(table);
  let count = 0;
  try {
    for (; count < items.length; count++) {
      checkValues(table, "insert", items[count]);
      insertRow(table, items[count]);
    }
  } catch (error) {
    tableSet.undoLog.rollback(mark);
    if (!(error instanceof RulewrightError) || error.code === "runaway_rules") throw error;
    const message = `${table.name}.insertMany inserted nothing, because of the item at index ${count}: ${error.message}`;
    throw new RulewrightError(error.code, message);
  }
  return count;
}

function iterable(table: Table, source: unknown): Iterable<unknown> {
  const isObject = typeof source === "object" && source !== null;
  if (isObject && Symbol.iterator in source) return source as Iterable<unknown>;
  const advice =
    isObject && Symbol.asyncIterator in source
      ? " Transactions are synchronous, so gather the items first."
      : "";
  throw new RulewrightError(
    "invalid_argument",
    `${table.name}.insertMany takes an array or another iterable, not ${show(source)}.${advice}`,
  );
}
