import type { Engine } from "../../engine/engine.js";
import type { Store } from "../../engine/store.js";
import { initialSnapshot, load, loadOnly, writesToStore } from "../migration/load.js";
import type { Contents } from "./contents.js";
import { DataFile } from "./data-file.js";
import { CorruptionError, withStoreErrors, notFound } from "./errors.js";
import { Folder } from "./folder.js";
import { WriterLock } from "./writer-lock.js";
import { readStore } from "./read.js";
import { DiskReader } from "./disk-reader.js";
import { DiskWriter } from "./disk-writer.js";

export function openDisk(engine: Engine, path: string): Promise<Store> {
  const folder = new Folder(path, engine.settings.access);
  return withStoreErrors(folder.path, () =>
    writesToStore(engine) ? openToWrite(engine, folder) : openToRead(engine, folder),
  );
}

async function openToRead(engine: Engine, folder: Folder): Promise<Store> {
  if (!folder.hasStore) throw notFound(folder.path);
  const contents = await readStore(folder, {});
  if (!engine.settings.readOnly) return loadOnly(engine, contents.snapshot);
  load(engine, contents.snapshot);
  return new DiskReader(engine, folder, contents);
}

async function openToWrite(engine: Engine, folder: Folder): Promise<Store> {
  folder.create();
  const lock = await WriterLock.take(folder);
  let file: DataFile | undefined;
  try {
    const isReset = engine.settings.persistence === "reset";
    const blank = initialSnapshot(engine);
    const state = (await readExisting(folder, isReset)) ?? (await DataFile.create(folder, blank));
    const snapshot = load(engine, isReset ? blank : state.snapshot);
    if (state.isTorn)
      engine.log.warn(`The last write to ${folder.path} was cut off by a restart, and is left out.`);
    file = await DataFile.open(folder, state);
    if (snapshot !== state.snapshot) file.commit((log) => log.rewrite(snapshot));
    return new DiskWriter(engine, file, lock, snapshot);
  } catch (error) {
    await file?.close();
    lock.release();
    throw error;
  }
}

/** A reset has no use for what a damaged store holds. */
async function readExisting(folder: Folder, isReset: boolean): Promise<Contents | undefined> {
  try {
    return folder.hasStore ? await readStore(folder, { audit: true }) : undefined;
  } catch (error) {
    if (isReset && error instanceof CorruptionError) return undefined;
    throw error;
  }
}
