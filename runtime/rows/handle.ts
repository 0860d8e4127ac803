// A row object as the runtime sees it, and the way from one to its place in its table.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Table } from "../tables/table.js";
import { Row } from "./row.js";

export interface Cell {
  get(slot: Slot): unknown;
  set(slot: Slot, value: unknown): void;
}

/** A cell for each field and link. A schema's names never start with `$`. */
export type Cells = Readonly<Record<string, Cell>> & { readonly $table: Table; readonly $live: boolean };

/** A row that is gone has cells that are not `$live`, and its id in place of the slot. */
export interface Handle {
  $cells: Cells;
  $slot: number;
}

export type HandleClass = new (cells: Cells, slot: number) => Handle;

export function isRow(value: unknown): value is Handle {
  return value instanceof Row;
}

export function tableOf(row: unknown): Table {
  return (row as Handle).$cells.$table;
}

export function idOf({ $cells, $slot }: Handle): number {
  return $cells.$live ? $cells.$table.idAt($slot) : $slot;
}

/** The slot of a row that has to exist. */
export function slotOf(row: Handle): Slot {
  const { $table, $live } = row.$cells;
  if (!$live) throw removed($table, row.$slot);
  $table.tableSet.reads?.row($table, row.$slot);
  return row.$slot;
}

export function removed(table: Table, id: number, member?: string): RulewrightError {
  const what = member === undefined ? "it" : `its ${member}`;
  return new RulewrightError(
    "invalid_object_id",
    `${table.name} row ${id} has been removed, or its insert rolled back, so ${what} cannot be used. Test the row's "exists" first.`,
  );
}

/** The slot in `table` of a row, or a row id, that the application passed to `operation`. */
export function slotIn(table: Table, given: unknown, operation: string): Slot {
  if (typeof given === "number") {
    const slot = slotWithId(table, given, operation);
    if (slot !== NONE) return slot;
    throw new RulewrightError("invalid_object_id", `${operation}: no ${table.name} row has the id ${given}.`);
  }
  if (!isRow(given)) {
    throw new RulewrightError("invalid_value", `${operation} takes a ${table.name} row, not ${show(given)}.`);
  }
  const actual = tableOf(given);
  if (actual === table) return slotOf(given);
  if (actual.definition !== table.definition) throw wrongTable(table, actual, idOf(given), operation);
  throw new RulewrightError(
    "invalid_object_id",
    `${operation}: ${table.name} row ${idOf(given)} belongs to another database. Insert a copy of it in this one.`,
  );
}

/** `NONE` if no row has the id. Throws if a row of another table has it. */
export function slotWithId(table: Table, id: number, operation: string): Slot {
  table.tableSet.reads?.rowId(id);
  const slot = table.slotOf(id);
  const other = slot === NONE && table.tableSet.tableWithRow(id);
  if (other) throw wrongTable(table, other, id, operation);
  return slot;
}

function wrongTable(wanted: Table, actual: Table, id: number, operation: string): RulewrightError {
  return new RulewrightError(
    "invalid_object_type",
    `${operation} takes a row of ${wanted.name}, but row ${id} is in ${actual.name}.`,
  );
}
