import { type FieldType, typeOf, type Value } from "../../field-types/index.js";
import type { ByteReader, ByteWriter } from "./bytes.js";

interface Encoding {
  write(out: ByteWriter, values: readonly Value[]): void;
  read(input: ByteReader, count: number): Value[];
}

const writeBigints: Encoding["write"] = (out, values) => out.bigints(values as bigint[]);

/** The ways in which a list of values becomes bytes. Each type of field names one. */
export const ENCODINGS: Record<FieldType["encoding"], Encoding> = {
  number: {
    write: (out, values) => out.numbers(values as number[]),
    read: (input, count) => input.numbers(count),
  },
  flag: {
    write: (out, values) => out.numbers(values.map(Number)),
    read: (input, count) => input.numbers(count).map(Boolean),
  },
  int64: { write: writeBigints, read: (input, count) => input.bigints(count, true) },
  uint64: { write: writeBigints, read: (input, count) => input.bigints(count, false) },
  string: {
    write: (out, values) => out.strings(values as string[]),
    read: (input, count) => input.strings(count),
  },
  json: {
    write: (out, values) => out.strings(values.map((value) => JSON.stringify(value))),
    read: (input, count) =>
      input.strings(count).map((text) => typeOf({ type: "json" }).fit(JSON.parse(text))!),
  },
};
