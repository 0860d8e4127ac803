// Only the writer opens the data file with LMDB. Readers use plain reads and take no lock, because an LMDB
// reader can harm a writer: opening the file may set the shared transaction id back, and a read transaction
// that is stopped or killed keeps the writer from reusing pages, so that the file grows without limit.

import { setTimeout as sleep } from "node:timers/promises";
import type { Contents } from "./contents.js";
import { CorruptionError } from "./errors.js";
import type { Folder } from "./folder.js";
import { PageFile } from "./pages.js";
import { thisProcess } from "./processes.js";
import { type ReadOptions, readSingleRecord, RecordCollector } from "./record-collector.js";
import { decodeJson, type Head } from "./records.js";
import { metaBytes, TreeReader } from "./tree.js";

const MAX_ATTEMPTS = 5000;

export function withFile<T>(folder: Folder, work: (file: PageFile) => T): T {
  const file = new PageFile(folder.data);
  try {
    return work(file);
  } finally {
    file.close();
  }
}

/**
 * Reads one committed state, beside any writer. The audit needs a tree that stands still, so it is cut short
 * if a writer reuses the pages. Every record's checksum is verified either way.
 */
export async function readStore(folder: Folder, options: ReadOptions): Promise<Contents> {
  const collector = new RecordCollector(folder.path, options);
  const attempt = (file: PageFile): Contents | undefined => {
    const before = metaBytes(file);
    try {
      collector.collect(new TreeReader(file, "latest"));
    } catch (error) {
      if (!(error instanceof CorruptionError)) throw error;
      // A reused page looks like a damaged one. It is damage only if nothing was committed meanwhile.
      if (!metaBytes(file).equals(before)) return undefined;
      if (!mayBeTorn(file)) throw error;
      return readPrevious(file, new RecordCollector(folder.path, options));
    }
    return collector.finish();
  };
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts++) {
    const contents = withFile(folder, attempt);
    if (contents) return contents;
    await sleep(1);
  }
  throw new Error("it kept changing faster than it could be read. Try again when its writer is less busy.");
}

/** Whether the machine has restarted under a writer that flushed once for each commit. See `DataFile`. */
function mayBeTorn(file: PageFile): boolean {
  try {
    const { boot } = decodeJson<Head>(readSingleRecord(new TreeReader(file, "previous"), "head").payload);
    return boot !== "" && boot !== thisProcess().boot;
  } catch (error) {
    if (error instanceof CorruptionError) return false;
    throw error;
  }
}

/** Nothing changes a torn file: the next writer replaces it with a new one. */
function readPrevious(file: PageFile, collector: RecordCollector): Contents {
  collector.collect(new TreeReader(file, "previous"));
  return { ...collector.finish(), isTorn: true };
}
