// Between an image and a store in memory.

import type { Functions } from "../../tables/conditions.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import type { Relationship } from "../../tables/relationship.js";
import { Store } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import {
  type Image,
  inLinkOrder,
  type LinkImage,
  positionOf,
  tableNumber,
  type TableImage,
} from "./snapshot.js";

/** A store without row classes or rules, for checking and changing an image. */
export function bareStore(schema: SchemaDefinition, functions: Functions): Store {
  const store = new Store(schema, functions);
  const row = {};
  for (const table of store.tables) table.objects = { create: () => row, retire() {}, revive() {} };
  return store;
}

/** Loads an image of the same schema into a store that has never had a row. A row's slot is its position + 1. */
export function fillStore(store: Store, image: Image): void {
  store.tables.forEach((table, i) => fillTable(table, image.tables[i]));
  store.relationships.forEach((relationship, i) => {
    const parent = tableNumber(image.schema, relationship.definition.parent.table);
    fillLinks(relationship, image.links[i], image.tables[parent].ids);
  });
  setCounters(store, image);
}

export function setCounters(store: Store, image: Image): void {
  store.nextId = image.nextId;
  store.nextStamp = image.nextStamp;
  store.tables.forEach(({ constraints }, i) => {
    for (const identity of constraints.identities) {
      const last = image.tables[i].identities.get(identity.column.name) ?? 0n;
      identity.last = typeof identity.last === "bigint" ? last : Number(last);
    }
  });
}

function fillTable(table: Table, { ids, fields, usedTimes }: TableImage): void {
  if (ids.length > 0) table.reserve(ids.length + 1);
  for (const [name, values] of [...usedTimes]) {
    const column = table.usedTimesOf(name);
    for (let at = 0; at < ids.length; at++) column.put(at + 1, values[at]);
  }
  table.columns.forEach((column, i) => {
    const values = fields[i];
    for (let at = 0; at < ids.length; at++) column.put(at + 1, values[at]);
  });
  for (const { membership, test } of table.constraints.conditions) {
    for (let slot = 1; slot <= ids.length; slot++) membership.put(slot, Boolean(test(slot)));
  }
  for (let at = 0; at < ids.length; at++) table.place(table.allocate(), ids[at]);
}

function fillLinks(relationship: Relationship, links: LinkImage, parentIds: readonly number[]): void {
  let parent = 0;
  for (const child of inLinkOrder(links)) {
    parent = positionOf(parentIds, links.parents[child], parent);
    relationship.place(child + 1, parent + 1, links.stamps[child]);
  }
}

/** What a store holds between transactions. Firings are not a store's, so the image has none. */
export function imageOf(store: Store): Image {
  const slots = new Map(store.tables.map((table) => [table, table.slots()]));
  return {
    schema: store.definition,
    nextId: store.nextId,
    nextStamp: store.nextStamp,
    tables: store.tables.map((table) => tableImage(table, slots.get(table)!)),
    links: store.relationships.map((each) => linkImage(each, slots.get(each.childEnd.table)!)),
    firings: [],
  };
}

/** Some rows of a table. */
export function tableImage(table: Table, slots: readonly number[]): TableImage {
  return {
    ids: slots.map((slot) => table.idAt(slot)),
    fields: table.columns.map((column) => slots.map((slot) => column.get(slot))),
    usedTimes: new Map(
      [...table.usedTimes].map(([name, column]) => [name, slots.map((slot) => column.get(slot) as number)]),
    ),
    identities: identitiesOf(table),
  };
}

export function linkImage(
  { parents, children, parentEnd }: Relationship,
  slots: readonly number[],
): LinkImage {
  return {
    parents: slots.map((slot) => parents[slot] && parentEnd.table.idAt(parents[slot])),
    stamps: slots.map((slot) => parents[slot] && children.stamps[slot]),
  };
}

export function identitiesOf({ constraints }: Table): Map<string, bigint> {
  return new Map(constraints.identities.map(({ column, last }) => [column.name, BigInt(last)]));
}
