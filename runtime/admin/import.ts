import type { SnapshotStore } from "../persistence/snapshot/snapshot-store.js";
import { findEmptyLink, findRepeatedPair } from "../persistence/snapshot/link-constraints.js";
import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import type { CsvFile, CsvOptions, CsvResult } from "./csv-options.js";
import { readCsv } from "./csv-read.js";
import { AdminError } from "./errors.js";
import { requireExisting } from "./stores.js";
import { rowCount, summary } from "./summary.js";
import { findTable } from "./tables.js";
import { withRowsOf, workingCopy } from "./working-copy.js";

/** Replaces all that a store holds. Row ids that the store has given out are not used again. */
export async function restore(store: SnapshotStore, snapshot: Snapshot, force: boolean): Promise<void> {
  await store.update((stored) => {
    if (stored && rowCount(stored) > 0 && !force) {
      throw new AdminError(
        `${store.label} has ${summary(stored)}, which the import would replace. To go ahead, add --force.`,
      );
    }
    return { ...snapshot, nextId: Math.max(snapshot.nextId, stored?.nextId ?? 1) };
  });
}

/** Adds the rows of a CSV file to a table, all or nothing. */
export async function importCsv(
  store: SnapshotStore,
  table: string,
  file: CsvFile,
  options: CsvOptions,
): Promise<CsvResult> {
  let result!: CsvResult;
  await store.update((stored) => {
    const snapshot = requireExisting(store, stored);
    const copy = workingCopy(snapshot);
    result = readCsv(file, copy.tables[findTable(snapshot.schema, table)], options);
    const problem = findEmptyLink(copy) ?? findRepeatedPair(copy);
    if (problem) throw new AdminError(`${file.name}: ${problem} Nothing was imported.`);
    return withRowsOf(copy, snapshot);
  });
  return result;
}
