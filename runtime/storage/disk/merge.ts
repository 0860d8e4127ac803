import type { SchemaDefinition } from "../../store/definition.js";
import { childEnds, type LinkImage, positionOf, type TableImage } from "../image.js";
import type { Batch } from "./batch.js";

export interface Merged {
  readonly tables: TableImage[];
  readonly links: LinkImage[];
  /** For each table, the ids that the batches removed. */
  readonly removed: Float64Array[];
}

/** The last version of each row that batches, oldest first, hold and do not remove. */
export function mergeBatches(schema: SchemaDefinition, batches: readonly Batch[]): Merged {
  const byTable = schema.tables.map((): Batch[] => []);
  for (const batch of batches) byTable[batch.table].push(batch);
  const merged: Merged = { tables: [], links: [], removed: [] };

  schema.tables.forEach(({ name, fields }, table) => {
    const own = byTable[table];
    // An id is never used again, so it does not matter when a row was removed.
    const removed = sorted(own.map((batch) => batch.removed));
    const ids = difference(sorted(own.map((batch) => batch.ids)), removed);
    const places = own.map((batch) => placesOf(batch.ids, ids));
    const gather = <T>(columnOf: (batch: Batch) => readonly T[]): T[] =>
      scatter(ids.length, places, own.map(columnOf));

    const timed = new Set(own.flatMap(({ usedTimes }) => [...usedTimes.keys()]));
    const timesOf = (field: string): number[] =>
      gather(({ usedTimes, ids }) => usedTimes.get(field) ?? ids.map(() => 0));
    merged.removed.push(removed);
    merged.tables.push({
      ids,
      fields: fields.map((_, i) => gather((batch) => batch.fields[i])),
      usedTimes: new Map([...timed].map((field) => [field, timesOf(field)])),
      identities: new Map(),
    });
    childEnds(schema, name).forEach((relationship, i) => {
      merged.links[relationship] = {
        parents: gather(({ links }) => links[i].parents),
        stamps: gather(({ links }) => links[i].stamps),
      };
    });
  });
  return merged;
}

function sorted(lists: readonly (readonly number[])[]): Float64Array {
  const all = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  let end = 0;
  for (const list of lists) all.set(list, (end += list.length) - list.length);
  for (let i = 1; i < all.length; i++) if (all[i] < all[i - 1]) return all.sort();
  return all;
}

/** Each of `ids` once, unless it is in `removed`. Both rise. */
function difference(ids: Float64Array, removed: Float64Array): number[] {
  const kept: number[] = [];
  for (let i = 0, j = 0; i < ids.length; i++) {
    while (j < removed.length && removed[j] < ids[i]) j++;
    if ((i === 0 || ids[i] !== ids[i - 1]) && (j === removed.length || removed[j] !== ids[i]))
      kept.push(ids[i]);
  }
  return kept;
}

function placesOf(ids: readonly number[], all: readonly number[]): number[] {
  let place = -1;
  return ids.map((id) => (place = positionOf(all, id, place + 1)));
}

function scatter<T>(length: number, places: number[][], columns: (readonly T[])[]): T[] {
  const result = new Array<T>(length);
  columns.forEach((values, batch) => {
    const own = places[batch];
    for (let i = 0; i < own.length; i++) if (own[i] >= 0) result[own[i]] = values[i];
  });
  return result;
}
