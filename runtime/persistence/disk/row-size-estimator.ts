// Sizes are rough counts of bytes that come out the same for a row in memory and in the log, so that the two can
// be compared. The stored head calls the log's size its `weight`.

import type { FieldDefinition, SchemaDefinition } from "../../tables/definition.js";
import { typeOf, type Value } from "../../field-types/index.js";
import { childEnds, type PendingFiring } from "../snapshot/snapshot.js";

export const NUMBER_SIZE = 8;
/** A record costs about as much to load as this many bytes of rows do, however small it is. */
export const RECORD_OVERHEAD = 1024;

export class RowSizeEstimator {
  private readonly fixed: number;
  /** The fields whose values differ in size. */
  private readonly varying: number[];

  constructor(schema: SchemaDefinition, table: number) {
    const { name, fields } = schema.tables[table];
    this.fixed = NUMBER_SIZE * (1 + fields.length + 2 * childEnds(schema, name).length);
    this.varying = fields.flatMap((field, i) => (varies(field) ? [i] : []));
  }

  estimate(valueOf: (field: number, row: number) => Value, row: number): number {
    let weight = this.fixed;
    for (const field of this.varying) weight += sizeOf(valueOf(field, row));
    return weight;
  }
}

/** A firing may carry the old values of its row, or the whole of a removed row. */
export function firingSize({ old, oldLinks, removed }: PendingFiring): number {
  let size = NUMBER_SIZE * (2 + 4 * ((oldLinks?.length ?? 0) + (removed?.links.length ?? 0)));
  for (const values of [old, removed?.fields]) {
    for (const name in values) size += name.length + NUMBER_SIZE + sizeOf(values[name]);
  }
  return size;
}

function varies(field: FieldDefinition): boolean {
  return field.array === true || ["string", "json"].includes(typeOf(field).encoding);
}

function sizeOf(value: Value): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  if (!Array.isArray(value)) return sizeOf(Object.entries(value).flat());
  return value.reduce<number>((size, item) => size + NUMBER_SIZE + sizeOf(item), 0);
}
