import { accessSync, constants } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type Contents, readContents, type ReadOptions } from "./contents.js";
import { CorruptionError } from "./errors.js";
import type { Folder } from "./folder.js";
import { openEnvironment } from "./lmdb.js";
import { hasOtherWriter } from "./writer-lock.js";
import { PageFile } from "./pages.js";
import { metaBytes, readMetas } from "./tree.js";

const ATTEMPTS = 100;

export function withFile<T>(folder: Folder, work: (file: PageFile) => T): T {
  const file = new PageFile(folder.data);
  try {
    return work(file);
  } finally {
    file.close();
  }
}

/** For the holder of the lock, under whom nothing changes. */
export function readLocked(folder: Folder, options: ReadOptions): Contents {
  return withFile(folder, (file) => readContents(file, folder.path, options));
}

/**
 * Reads one committed state beside any writer. With no writer about it touches nothing. Otherwise it holds
 * an LMDB read transaction, which keeps the writer from using the pages of that state again.
 */
export async function readUnlocked(folder: Folder, options: ReadOptions): Promise<Contents> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const isPinned = hasOtherWriter(folder) && mayPin(folder);
    const read = (): Contents | undefined =>
      unlessOvertaken(folder, isPinned, (file) => readContents(file, folder.path, options));
    const contents = isPinned ? await pinned(folder, read) : read();
    if (contents) return contents;
    await sleep(1);
  }
  throw new Error(`it kept changing while it was read. A reader needs to write to ${folder.readers}.`);
}

/** Gives `undefined` if a commit may have pulled pages from under `work`, or was half-way into a meta page. */
function unlessOvertaken<T>(folder: Folder, isPinned: boolean, work: (file: PageFile) => T): T | undefined {
  return withFile(folder, (file) => {
    const before = metaBytes(file);
    try {
      const result = work(file);
      return isPinned || metaBytes(file) === before ? result : undefined;
    } catch (error) {
      if (error instanceof CorruptionError && metaBytes(file) !== before) return undefined;
      throw error;
    }
  });
}

function mayPin({ readers }: Folder): boolean {
  try {
    accessSync(readers, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

async function pinned<T>(folder: Folder, work: () => T | undefined): Promise<T | undefined> {
  // LMDB looks at the meta pages, and no further.
  if (!unlessOvertaken(folder, true, readMetas)) return undefined;
  const environment = await openEnvironment(folder.data, folder.mode, true);
  try {
    const transaction = environment.useReadTransaction();
    try {
      return work();
    } finally {
      transaction.done();
    }
  } finally {
    await environment.close();
  }
}
