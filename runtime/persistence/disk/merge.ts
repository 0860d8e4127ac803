import { widen } from "../../tables/arrays.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import type { Value } from "../../tables/values.js";
import { childEnds, type LinkSnapshot, positionOf, type TableSnapshot } from "../snapshot/snapshot.js";
import { decodeBatch, decodeIds } from "./row-batch.js";

export interface MergedRows {
  readonly tables: TableSnapshot[];
  readonly links: LinkSnapshot[];
  /** For each table, the ids that the records removed. */
  readonly removed: Float64Array[];
}

/**
 * The last version of each row that records, oldest first, hold and do not remove. The ids are read first,
 * so that each record can then go straight to its place and be garbage while that is still cheap.
 */
export function mergeRecords(schema: SchemaDefinition, records: readonly Buffer[]): MergedRows {
  const lists = schema.tables.map(() => ({ ids: new IdList(), removed: new IdList() }));
  for (const { table, ids, removed } of decodeEach(records, decodeIds)) {
    lists[table].ids.add(ids);
    lists[table].removed.add(removed);
  }
  // An id is never used again, so it does not matter when a row was removed.
  const removed = lists.map((list) => list.removed.sorted());
  const tables = schema.tables.map(({ fields }, table): TableSnapshot => {
    const ids = difference(lists[table].ids.sorted(), removed[table]);
    const columns = fields.map(() => new Array<Value>(ids.length));
    return { ids, fields: columns, ruleStates: new Map(), identities: new Map() };
  });
  const links: LinkSnapshot[] = [];
  const linksOf = schema.tables.map(({ name }, table) =>
    childEnds(schema, name).map(
      (i) => (links[i] = { parents: zeros(tables[table]), stamps: zeros(tables[table]) }),
    ),
  );

  for (const batch of decodeEach(records, (record) => decodeBatch(schema, record))) {
    const table = tables[batch.table];
    let place = -1;
    const places = batch.ids.map((id) => (place = positionOf(table.ids, id, place + 1)));
    batch.fields.forEach((values, i) => scatter(values, places, table.fields[i]));
    batch.links.forEach(({ parents, stamps }, i) => {
      scatter(parents, places, linksOf[batch.table][i].parents);
      scatter(stamps, places, linksOf[batch.table][i].stamps);
    });
    for (const [field, times] of batch.ruleStates) {
      if (!table.ruleStates.has(field)) table.ruleStates.set(field, zeros(table));
      scatter(times, places, table.ruleStates.get(field)!);
    }
  }
  return { tables, links, removed };
}

class IdList {
  private ids = new Float64Array(16);
  private length = 0;

  add(more: readonly number[]): void {
    const end = this.length + more.length;
    if (end > this.ids.length) this.ids = widen(this.ids, end * 2);
    this.ids.set(more, this.length);
    this.length = end;
  }

  sorted(): Float64Array {
    const ids = this.ids.subarray(0, this.length);
    for (let i = 1; i < ids.length; i++) if (ids[i] < ids[i - 1]) return ids.sort();
    return ids;
  }
}

function* decodeEach<T>(records: readonly Buffer[], decode: (record: Buffer) => T): Generator<T> {
  for (const record of records) yield decode(record);
}

function zeros({ ids }: TableSnapshot): number[] {
  return new Array<number>(ids.length).fill(0);
}

/** Each of `ids` once, unless it is in `removed`. Both rise. It writes over `ids`. */
function difference(ids: Float64Array, removed: Float64Array): number[] {
  let length = 0;
  for (let i = 0, j = 0, last = 0; i < ids.length; i++) {
    const id = ids[i];
    while (j < removed.length && removed[j] < id) j++;
    if (id !== last && (j === removed.length || removed[j] !== id)) ids[length++] = id;
    last = id;
  }
  const kept = new Array<number>(length);
  for (let i = 0; i < length; i++) kept[i] = ids[i];
  return kept;
}

function scatter<T>(values: readonly T[], places: readonly number[], column: T[]): void {
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) column[places[i]] = values[i];
}
