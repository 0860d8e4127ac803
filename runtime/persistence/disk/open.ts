import type { Engine } from "../../engine/engine.js";
import { emptyImage } from "../snapshot/snapshot.js";
import type { Storage } from "../../engine/store.js";
import { load, loadOnly } from "../migration/adapt.js";
import type { Contents } from "./contents.js";
import { DataFile } from "./data-file.js";
import { Damage, guarded, notFound } from "./faults.js";
import { Folder } from "./folder.js";
import { Lock } from "./lock.js";
import { readBeside, readLocked } from "./read.js";
import { Reader } from "./reader.js";
import { Writer } from "./writer.js";

export function openDisk(engine: Engine, path: string): Promise<Storage> {
  const { readOnly, persistence, access } = engine.settings;
  const folder = new Folder(path, access);
  const isWriter = !readOnly && persistence !== "load-only";
  return guarded(folder.path, () => (isWriter ? openToWrite(engine, folder) : openToRead(engine, folder)));
}

async function openToRead(engine: Engine, folder: Folder): Promise<Storage> {
  if (!folder.hasStore) throw notFound(folder.path);
  const contents = await readBeside(folder, {});
  if (!engine.settings.readOnly) return loadOnly(engine, contents.image);
  load(engine, contents.image);
  return new Reader(engine, folder, contents);
}

async function openToWrite(engine: Engine, folder: Folder): Promise<Storage> {
  folder.create();
  const lock = await Lock.take(folder);
  let file: DataFile | undefined;
  try {
    const isReset = engine.settings.persistence === "reset";
    const blank = emptyImage(engine.store.definition);
    const state = readExisting(folder, isReset) ?? (await DataFile.create(folder, blank));
    const image = isReset ? blank : load(engine, state.image);
    if (state.isTorn)
      engine.log.warn(`The last write to ${folder.path} was cut off by a restart, and is left out.`);
    file = await DataFile.open(folder, state);
    if (image !== state.image) file.commit((log) => log.rewrite(image));
    return new Writer(engine, file, lock, image.firings);
  } catch (error) {
    await file?.close();
    lock.release();
    throw error;
  }
}

/** A reset has no use for what a damaged store holds. */
function readExisting(folder: Folder, isReset: boolean): Contents | undefined {
  try {
    return folder.hasStore ? readLocked(folder, { audit: true }) : undefined;
  } catch (error) {
    if (isReset && error instanceof Damage) return undefined;
    throw error;
  }
}
