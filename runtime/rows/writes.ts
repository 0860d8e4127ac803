// Inserting, updating and removing as the application asks for it. Each happens whole or not at all.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Column } from "../tables/column.js";
import { assign, startLinking } from "../tables/linking.js";
import type { Link } from "../tables/relationship.js";
import { singletonRefuses } from "../tables/removal.js";
import type { Table } from "../tables/table.js";
import { notWritable } from "./derived.js";
import { isRow, slotIn } from "./handle.js";

type Values = Readonly<Record<string, unknown>>;

export function insertRow(table: Table, values: unknown = {}): object {
  const { tableSet } = table;
  const mark = tableSet.startWrite(table);
  if (table.isSingleton === true && table.size > 0) throw singletonRefuses(table, "inserted");
  checkValues(table, "insert", values);
  if (--tableSet.insertsLeft < 0) tableSet.onInsertLimit();

  const slot = table.allocate();
  let hasLinks: boolean;
  try {
    hasLinks = fillFields(table, slot, values);
  } catch (error) {
    table.release(slot);
    throw error;
  }
  table.insert(slot, tableSet.nextId++);
  try {
    table.constraints.enforce(slot);
    if (hasLinks) assignLinks(table, slot, values);
  } catch (error) {
    tableSet.undoLog.rollback(mark);
    throw error;
  }
  return table.rows[slot]!;
}

/** Uniqueness is checked once all the fields are written, so that they can change together. */
export function updateRow(table: Table, slot: Slot, values: unknown): void {
  const mark = table.tableSet.startWrite(table);
  checkValues(table, "update", values);
  try {
    for (const name of Object.keys(values)) {
      const value = values[name];
      const column = writableColumn(table, name, value);
      if (value !== undefined) column?.write(slot, column.accept(value, slot));
    }
    table.constraints.enforce(slot);
    assignLinks(table, slot, values);
  } catch (error) {
    table.tableSet.undoLog.rollback(mark);
    throw error;
  }
}

export function assignLink(link: Link, slot: Slot, value: unknown): void {
  startLinking(link);
  if (link.many) {
    throw new RulewrightError(
      "invalid_argument",
      `${link.label} holds many rows and cannot be assigned. Use its connect, disconnect or clear.`,
    );
  }
  assign(link, slot, value === null ? NONE : slotIn(link.target, value, link.label));
}

/** Tells whether `values` names links too. */
function fillFields(table: Table, slot: Slot, values: Values): boolean {
  let hasLinks = false;
  for (const name in values) {
    // In this form V8 needs neither a list of the keys nor the test.
    if (!Object.prototype.hasOwnProperty.call(values, name)) continue;
    const value = values[name];
    const column = writableColumn(table, name, value);
    if (column === undefined) hasLinks = true;
    else if (value !== undefined) column.put(slot, column.accept(value));
  }
  table.omittedFields?.fill(slot, values);
  for (const identity of table.constraints.identities) {
    const { column } = identity;
    const isGiven = Object.hasOwn(values, column.name) && values[column.name] !== undefined;
    if (!isGiven) column.put(slot, column.accept(identity.next()));
  }
  return hasLinks;
}

function assignLinks(table: Table, slot: Slot, values: Values): void {
  for (const link of table.links) {
    if (link.name === undefined || !Object.hasOwn(values, link.name)) continue;
    const value = values[link.name];
    if (value !== undefined) assignLink(link, slot, value);
  }
}

/** `undefined` if the name is a link's. Throws if it is neither that nor a field which can take a value. */
function writableColumn(table: Table, name: string, value: unknown): Column | undefined {
  const column = table.columnsByName.get(name);
  if (column !== undefined && column.isDerived === true && value !== undefined) throw notWritable(column);
  if (column !== undefined || table.links.some((link) => link.name === name)) return column;
  if (name === "$cells")
    throw new RulewrightError("invalid_value", "Spread row.toJSON(), not the row itself.");
  const known = [...table.columns, ...table.links].flatMap((part) => part.name ?? []);
  throw new RulewrightError(
    "invalid_value",
    `${table.name} has no field or link ${show(name)}. It has ${known.join(", ") || "none"}.`,
  );
}

export function checkValues(table: Table, operation: string, values: unknown): asserts values is Values {
  if (typeof values === "object" && values !== null && !Array.isArray(values) && !isRow(values)) return;
  const given = isRow(values) ? "a row" : show(values);
  throw new RulewrightError(
    "invalid_argument",
    `${table.name}.${operation} takes an object of fields, such as { ${table.columns[0]?.name ?? "field"}: ... }, not ${given}.`,
  );
}
