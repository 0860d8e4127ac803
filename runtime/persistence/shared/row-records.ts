// Between a store's rows and their records.

import { RulewrightError } from "../../common/errors.js";
import { NONE, type Slot } from "../../tables/arrays.js";
import type { Changes } from "../../tables/changes.js";
import type { Column } from "../../tables/column.js";
import type { Identity } from "../../tables/constraints.js";
import type { Relationship } from "../../tables/relationship.js";
import type { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import type { Value } from "../../tables/values.js";
import { toJson } from "../snapshot/json.js";
import { decodeField, encodeField } from "./record-fields.js";
import type { Counters, LogEntry, StoredRecord } from "./commit-log.js";

interface RowData {
  [field: string]: unknown;
  /** By the relationship's position in the schema. */
  $parents?: Record<number, readonly [id: number, stamp: number]>;
  $times?: Record<string, unknown>;
}

export function rowRecord(table: Table, slot: Slot): StoredRecord {
  const data: RowData = Object.create(null);
  for (const column of table.columns) data[column.name] = encodeField(column.field, column.get(slot));
  for (const { isParent, relationship, target } of table.links) {
    const parent = isParent ? NONE : relationship.parents[slot];
    if (parent === NONE) continue;
    const position = table.tableSet.relationships.indexOf(relationship);
    (data.$parents ??= {})[position] = [target.idAt(parent), relationship.children.stamps[slot]];
  }
  for (const [name, column] of table.ruleStates) {
    if (column.get(slot) !== 0) (data.$times ??= {})[name] = toJson(column.get(slot));
  }
  return [table.definition.name, table.idAt(slot), data];
}

/** A record for each row that the collected changes touched, except where only its children changed. */
export function changedRecords(changes: Changes): StoredRecord[] {
  const records: StoredRecord[] = [];
  for (let change = 0; change < changes.count; change++) {
    const [table, slot] = [changes.table(change), changes.slot(change)];
    if (!changes.isRemoved(change)) {
      const lastToken = [
        ...table.columns,
        ...table.ruleStates.values(),
        ...table.links.filter((l) => !l.isParent),
      ];
      const isTouched =
        changes.isNew(change) || lastToken.some((part) => changes.firstEntry(change, part) >= 0);
      if (isTouched) records.push(rowRecord(table, slot));
    } else if (!changes.isNew(change)) {
      records.push([table.definition.name, table.idAt(slot), null]);
    }
  }
  return records;
}

export function identitiesIn(tableSet: TableSet): Identity[] {
  return tableSet.tables.flatMap(({ constraints }) => constraints.identities);
}

export function countersOf(tableSet: TableSet): Counters {
  const { nextId, nextStamp } = tableSet;
  return { nextId, nextStamp, identities: identitiesIn(tableSet).map(({ last }) => String(last)) };
}

interface Move {
  readonly relationship: Relationship;
  readonly child: Slot;
  readonly parent: number;
  readonly stamp: number;
}

/**
 * Writes an entry's rows to the store through its undo log, so that rows keep their objects.
 * @param isFullState whether rows that the entry lacks are gone
 */
export function applyRows(tableSet: TableSet, { records, counters }: LogEntry, isFullState: boolean): void {
  const rows = records.filter(([kind]) => !kind.startsWith("$")).sort((a, b) => a[1] - b[1]);
  if (isFullState) removeOthers(tableSet, rows);
  const moves: Move[] = [];
  for (const [kind, id, data] of rows) {
    const table = tableSet.table(kind);
    if (!table) throw corrupt(`Row ${id} belongs to ${kind}, a table that the schema lacks.`);
    const slot = table.slotOf(id);
    if (data) findMoves(table, putRow(table, slot, id, data as RowData), data as RowData, moves);
    else if (slot !== NONE) table.remove(slot);
  }
  for (const move of moves.sort((a, b) => a.stamp - b.stamp)) link(move);

  tableSet.nextId = counters.nextId;
  tableSet.nextStamp = counters.nextStamp;
  identitiesIn(tableSet).forEach((identity, i) => {
    identity.last = (typeof identity.last === "bigint" ? BigInt : Number)(counters.identities[i]);
  });
}

function removeOthers(tableSet: TableSet, rows: readonly StoredRecord[]): void {
  if (tableSet.tables.every(({ size }) => size === 0)) return;
  const kinds = new Map(rows.map(([kind, id]) => [id, kind]));
  for (const table of tableSet.tables) {
    for (const slot of table.slots()) {
      if (kinds.get(table.idAt(slot)) !== table.definition.name) table.remove(slot);
    }
  }
}

function putRow(table: Table, existing: Slot, id: number, data: RowData): Slot {
  for (const name in data.$times) table.ruleState(name);
  const { $times = {} } = data;
  const slot = existing === NONE ? table.allocate() : existing;
  const put = (column: Column, json: unknown): void =>
    void column[existing === NONE ? "put" : "write"](slot, valueFor(column, json, id));
  for (const column of table.columns) put(column, data[column.name]);
  for (const [name, column] of table.ruleStates) put(column, Object.hasOwn($times, name) ? $times[name] : 0);
  if (existing === NONE) table.insert(slot, id);
  table.constraints.updateIndexMembership(slot);
  return slot;
}

function valueFor(column: Column, json: unknown, id: number): Value {
  try {
    return column.accept(decodeField(column.field, json));
  } catch (error) {
    throw corrupt(`In row ${id}, ${(error as Error).message}`);
  }
}

function findMoves(table: Table, child: Slot, data: RowData, moves: Move[]): void {
  for (const { isParent, relationship } of table.links) {
    if (isParent) continue;
    const [parent, stamp] = data.$parents?.[table.tableSet.relationships.indexOf(relationship)] ?? [0, 0];
    moves.push({ relationship, child, parent, stamp });
  }
}

function link({ relationship, child, parent: id, stamp }: Move): void {
  const { table, target, label } = relationship.childEnd;
  const parent = target.slotOf(id);
  if (parent === NONE && id !== 0) {
    throw corrupt(`${label} of row ${table.idAt(child)} leads to row ${id}, which is missing.`);
  }
  if (relationship.children.stamps[child] !== stamp) relationship.move(child, NONE);
  relationship.move(child, parent, stamp);
}

function corrupt(cause: string): RulewrightError {
  return new RulewrightError(
    "store_corrupt",
    `The shared database has been changed by something other than Rulewright. ${cause} Restore it from a backup.`,
  );
}
