import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { Table } from "../tables/table.js";
import { isMissing } from "../tables/value-order.js";
import { notWritable } from "./derived.js";
import { findRow, uniqueIndexOn } from "./find.js";
import type { Handle } from "./handle.js";
import { checkValues, insertRow, updateRow } from "./writes.js";

export function upsertRow(table: Table, given: unknown, values: unknown = {}): object {
  table.tableSet.startWrite(table);
  checkValues(table, "upsert", given);
  checkValues(table, "upsert", values);
  uniqueIndexOn(table, Object.keys(given), "upsert");
  const key = Object.entries(given).map(([name, value]) => [name, storedKey(table, name, value)]);
  const row = findRow(table, Object.fromEntries(key)) as Handle | undefined;
  if (row) {
    updateRow(table, row.$slot, values);
    return row;
  }
  const others = Object.entries(values).filter(
    ([name, value]) => value !== undefined || !Object.hasOwn(given, name),
  );
  return insertRow(table, Object.fromEntries([...key, ...others]));
}

/** The value as an insert would store it, so that the next call with the same key finds that row. */
function storedKey(table: Table, name: string, given: unknown): unknown {
  const column = table.column(name);
  if (column.isDerived) throw notWritable(column);
  const value = column.accept(given);
  if (!isMissing(value)) return value;
  throw new RulewrightError(
    "invalid_value",
    `${table.name}.upsert cannot find a row by ${name} = ${show(value)}, since any number of rows may have that. Give a value, or use insert.`,
  );
}
