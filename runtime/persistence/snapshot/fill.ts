// Between a snapshot and a store in memory.

import type { Functions } from "../../tables/conditions.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import type { Relationship } from "../../tables/relationship.js";
import { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import {
  type Snapshot,
  inLinkOrder,
  type LinkSnapshot,
  positionOf,
  tableNumber,
  type TableSnapshot,
} from "./snapshot.js";

/** A store without row classes or rules, for checking and changing a snapshot. */
export function bareTableSet(schema: SchemaDefinition, functions: Functions): TableSet {
  const tableSet = new TableSet(schema, functions);
  const row = {};
  for (const table of tableSet.tables) table.objects = { create: () => row, retire() {}, revive() {} };
  return tableSet;
}

/** Loads a snapshot of the same schema into a store that has never had a row. A row's slot is its position + 1. */
export function fillTables(tableSet: TableSet, snapshot: Snapshot): void {
  tableSet.tables.forEach((table, i) => fillTable(table, snapshot.tables[i]));
  tableSet.relationships.forEach((relationship, i) => {
    const parent = tableNumber(snapshot.schema, relationship.definition.parent.table);
    fillLinks(relationship, snapshot.links[i], snapshot.tables[parent].ids);
  });
  setCounters(tableSet, snapshot);
}

export function setCounters(tableSet: TableSet, snapshot: Snapshot): void {
  tableSet.nextId = snapshot.nextId;
  tableSet.nextStamp = snapshot.nextStamp;
  tableSet.tables.forEach(({ constraints }, i) => {
    for (const identity of constraints.identities) {
      const last = snapshot.tables[i].identities.get(identity.column.name) ?? 0n;
      identity.last = typeof identity.last === "bigint" ? last : Number(last);
    }
  });
}

function fillTable(table: Table, { ids, fields, ruleStates }: TableSnapshot): void {
  if (ids.length > 0) table.reserve(ids.length + 1);
  for (const [key, values] of ruleStates) {
    // So the column of a rule that is gone does not stay for ever.
    if (values.every((value) => value === 0)) continue;
    const column = table.ruleState(key);
    for (let at = 0; at < ids.length; at++) column.put(at + 1, values[at]);
  }
  table.columns.forEach((column, i) => {
    const values = fields[i];
    for (let at = 0; at < ids.length; at++) column.put(at + 1, values[at]);
  });
  for (const { column, compute } of table.constraints.computed) {
    for (let slot = 1; slot <= ids.length; slot++) column.put(slot, compute(slot));
  }
  for (let at = 0; at < ids.length; at++) table.place(table.allocate(), ids[at]);
}

function fillLinks(relationship: Relationship, links: LinkSnapshot, parentIds: readonly number[]): void {
  let parent = 0;
  for (const child of inLinkOrder(links)) {
    parent = positionOf(parentIds, links.parents[child], parent);
    relationship.place(child + 1, parent + 1, links.stamps[child]);
  }
}

/** What a store holds between transactions. Firings are not a store's, so the snapshot has none. */
export function snapshotOf(tableSet: TableSet): Snapshot {
  const slots = new Map(tableSet.tables.map((table) => [table, table.slots()]));
  return {
    schema: tableSet.definition,
    nextId: tableSet.nextId,
    nextStamp: tableSet.nextStamp,
    tables: tableSet.tables.map((table) => tableSnapshot(table, slots.get(table)!)),
    links: tableSet.relationships.map((each) => linkSnapshot(each, slots.get(each.childEnd.table)!)),
    firings: [],
  };
}

/** Some rows of a table. */
export function tableSnapshot(table: Table, slots: readonly number[]): TableSnapshot {
  return {
    ids: slots.map((slot) => table.idAt(slot)),
    fields: table.columns.map((column) => slots.map((slot) => column.get(slot))),
    ruleStates: new Map(
      [...table.ruleStates].map(([name, column]) => [name, slots.map((slot) => column.get(slot) as number)]),
    ),
    identities: identitiesOf(table),
  };
}

export function linkSnapshot(
  { parents, children, parentEnd }: Relationship,
  slots: readonly number[],
): LinkSnapshot {
  return {
    parents: slots.map((slot) => parents[slot] && parentEnd.table.idAt(parents[slot])),
    stamps: slots.map((slot) => parents[slot] && children.stamps[slot]),
  };
}

export function identitiesOf({ constraints }: Table): Map<string, bigint> {
  return new Map(constraints.identities.map(({ column, last }) => [column.name, BigInt(last)]));
}
