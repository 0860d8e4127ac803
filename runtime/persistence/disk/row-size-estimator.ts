// Weight is roughly bytes, counted in a way that gives the same for a row in memory and in the log.

import type { FieldDefinition, SchemaDefinition } from "../../tables/definition.js";
import type { Value } from "../../tables/values.js";
import { childEnds } from "../snapshot/snapshot.js";

export const NUMBER_WEIGHT = 8;
/** A record costs about as much to load as this many bytes of rows do, however small it is. */
export const RECORD_WEIGHT = 1024;

export class Scale {
  private readonly fixed: number;
  /** The fields whose values differ in size. */
  private readonly varying: number[];

  constructor(schema: SchemaDefinition, table: number) {
    const { name, fields } = schema.tables[table];
    this.fixed = NUMBER_WEIGHT * (1 + fields.length + 2 * childEnds(schema, name).length);
    this.varying = fields.flatMap((field, i) => (varies(field) ? [i] : []));
  }

  weigh(valueOf: (field: number, row: number) => Value, row: number): number {
    let weight = this.fixed;
    for (const field of this.varying) weight += sizeOf(valueOf(field, row));
    return weight;
  }
}

function varies({ type, array }: FieldDefinition): boolean {
  return type === "string" || array === true;
}

function sizeOf(value: Value): number {
  if (typeof value === "string") return value.length;
  if (!Array.isArray(value)) return 0;
  return value.reduce<number>((size, item) => size + NUMBER_WEIGHT + sizeOf(item), 0);
}
