// A record of rows: some whole rows of one table, column by column, and the ids of rows that were removed.

import type { FieldDefinition, SchemaDefinition } from "../../tables/definition.js";
import { type Scalar, typeOf, type Value } from "../../field-types/index.js";
import { childEnds, type LinkSnapshot, type TableSnapshot } from "../snapshot/snapshot.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import { ENCODINGS } from "./encodings.js";
import { assertIntact } from "./errors.js";

/** In format 1 the key of a rule state is always the name of a field, and is stored as its position. */
const KEY_FOLLOWS = 0xffffffff;

export interface RowBatch extends Omit<TableSnapshot, "identities"> {
  /** The table's position in the schema. Unlike in a snapshot, the rows may come in any order. */
  readonly table: number;
  /** For each relationship in which the table is the child. */
  readonly links: readonly LinkSnapshot[];
  readonly removed: readonly number[];
}

export type RowIds = Pick<RowBatch, "table" | "ids" | "removed">;

export function encodeBatch(schema: SchemaDefinition, batch: RowBatch): Buffer {
  const out = new ByteWriter();
  const { fields } = schema.tables[batch.table];
  for (const count of [batch.table, batch.ids.length, batch.removed.length]) out.count(count);
  out.numbers(batch.ids);
  out.numbers(batch.removed);
  fields.forEach((field, i) => writeColumn(out, field, batch.fields[i]));
  for (const { parents, stamps } of batch.links) {
    out.numbers(parents);
    out.numbers(stamps);
  }
  out.count(batch.ruleStates.size);
  for (const [key, states] of batch.ruleStates) {
    const position = fields.findIndex(({ name }) => name === key);
    out.count(position < 0 ? KEY_FOLLOWS : position);
    if (position < 0) out.strings([key]);
    out.numbers(states);
  }
  return out.finish();
}

/** Decodes only the start of a record: its table, and the ids that it writes and removes. */
export function decodeIds(bytes: Buffer, input = new ByteReader(bytes)): RowIds {
  const [table, rows, removals] = [input.count(), input.count(), input.count()];
  assertIntact(rows + removals <= bytes.length, "a record of rows ends too soon");
  return { table, ids: input.numbers(rows), removed: input.numbers(removals) };
}

export function decodeBatch(schema: SchemaDefinition, bytes: Buffer): RowBatch {
  const input = new ByteReader(bytes);
  const { table, ids, removed } = decodeIds(bytes, input);
  const definition = schema.tables[table];
  const column = (): number[] => input.numbers(ids.length);
  const fields = definition.fields.map((field) => readColumn(input, field, ids.length));
  const links = childEnds(schema, definition.name).map(() => ({ parents: column(), stamps: column() }));
  const ruleStates = new Map<string, number[]>();
  for (let left = input.count(); left > 0; left--) {
    const position = input.count();
    ruleStates.set(
      position === KEY_FOLLOWS ? input.strings(1)[0] : definition.fields[position].name,
      column(),
    );
  }
  return { table, ids, removed, fields, links, ruleStates };
}

function writeColumn(out: ByteWriter, field: FieldDefinition, values: readonly Value[]): void {
  if (field.optional) {
    out.numbers(values.map((value) => (value === null ? 0 : 1)));
    values = values.filter((value) => value !== null);
  }
  if (field.array) {
    out.numbers((values as Scalar[][]).map(({ length }) => length));
    values = (values as Scalar[][]).flat();
  }
  ENCODINGS[typeOf(field).encoding].write(out, values);
}

function readColumn(input: ByteReader, field: FieldDefinition, count: number): Value[] {
  let at = 0;
  if (field.optional) {
    const present = input.numbers(count);
    const values = readColumn(input, { ...field, optional: false }, sum(present));
    return present.map((isPresent) => (isPresent ? values[at++] : null));
  }
  if (field.array) {
    const lengths = input.numbers(count);
    const items = readColumn(input, { ...field, array: false }, sum(lengths)) as Scalar[];
    return lengths.map((length) => Object.freeze(items.slice(at, (at += length))));
  }
  return ENCODINGS[typeOf(field).encoding].read(input, count);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}

/** The rows from `start` up to `end`. The removals go with the first slice. */
export function sliceBatch(batch: RowBatch, start: number, end: number): RowBatch {
  if (start === 0 && end === batch.ids.length) return batch;
  const cut = <T>(values: readonly T[]): T[] => values.slice(start, end);
  return {
    table: batch.table,
    ids: cut(batch.ids),
    fields: batch.fields.map(cut),
    links: batch.links.map(({ parents, stamps }) => ({ parents: cut(parents), stamps: cut(stamps) })),
    ruleStates: new Map([...batch.ruleStates].map(([name, times]) => [name, cut(times)])),
    removed: start === 0 ? batch.removed : [],
  };
}
