import { RulewrightError } from "../../common/errors.js";
import type { Slot } from "../../tables/arrays.js";
import type { Changes } from "../../tables/changes.js";
import type { Table } from "../../tables/table.js";
import type { Value } from "../../tables/values.js";
import { rowRecord } from "./row-records.js";

/** A row is stored as one value, and PostgreSQL's `jsonb` ends at 268 MB. */
const ROW_BYTES_LIMIT = 250_000_000;
const SCALAR_BYTES = 16;
/** JSON spells a character of a string in at most this many bytes. */
const MAX_CHARACTER_BYTES = 6;

/** Roughly the bytes that the records of the changed rows take. Throws if one is too large to be stored. */
export function estimateRecordBytes(changes: Changes): number {
  let total = 0;
  for (let change = 0; change < changes.count; change++) {
    let bytes = SCALAR_BYTES;
    if (!changes.isRemoved(change)) {
      const [table, slot] = [changes.table(change), changes.slot(change)];
      for (const column of table.columns) bytes += column.name.length + estimateValue(column.get(slot));
      if (bytes * MAX_CHARACTER_BYTES > ROW_BYTES_LIMIT) checkRowSize(table, slot, bytes);
    }
    total += bytes;
  }
  return total;
}

function estimateValue(value: Value): number {
  if (typeof value === "string") return SCALAR_BYTES + value.length;
  if (typeof value !== "object" || value === null) return SCALAR_BYTES;
  if (!Array.isArray(value)) return SCALAR_BYTES + estimateValue(Object.entries(value).flat());
  return value.reduce<number>((bytes, item) => bytes + estimateValue(item), 0);
}

function checkRowSize(table: Table, slot: Slot, estimate: number): void {
  const isTooLarge =
    estimate > ROW_BYTES_LIMIT ||
    new TextEncoder().encode(JSON.stringify(rowRecord(table, slot))).length > ROW_BYTES_LIMIT;
  if (!isTooLarge) return;
  throw new RulewrightError(
    "invalid_value",
    `A row of ${table.definition.name} is larger than ${ROW_BYTES_LIMIT / 1e6} MB, the most that a shared database can store. Split its contents over several rows.`,
  );
}
