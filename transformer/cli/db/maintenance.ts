// The commands that only read a store: each checks it, or writes a new one from it.
import { statSync } from "node:fs";
import { Folder } from "../../../runtime/persistence/disk/folder.js";
import { salvage } from "../../../runtime/persistence/disk/salvage.js";
import type { SnapshotStore } from "../../../runtime/persistence/snapshot/snapshot-store.js";
import type { Snapshot } from "../../../runtime/persistence/snapshot/snapshot.js";
import { isUrl } from "../../../runtime/engine/store.js";
import { defineCommand, InputError, UsageError } from "../command.js";
import { findFault } from "./check.js";
import { repair } from "./repair.js";
import { progress } from "./progress.js";
import { PATH, pathOf, readExisting, storeAt } from "./stores.js";
import { counted, summary } from "./words.js";

export const verify = defineCommand({
  summary: "Check every checksum, link and unique index of a store",
  options: PATH,
  async run({ options }) {
    const store = storeAt(pathOf(options));
    const snapshot = await readSound(store);
    console.log(
      `${store.label} is sound: ${summary(snapshot)}, ${counted(snapshot.firings.length, "firing")} owed.`,
    );
    return 0;
  },
});

export const backup = defineCommand({
  summary: "Copy one committed state to a new store, while the application runs",
  details: "NEW is a folder or a postgres:// URL that has no store yet.",
  operands: "NEW",
  options: PATH,
  async run({ options, operands: [target] }) {
    await writeNew(target, await readSound(storeAt(pathOf(options))), pathOf(options));
    return 0;
  },
});

export const compact = defineCommand({
  summary: "Write the rows to a new store that has no unused space",
  details: "The original is not altered. Stop the application first if the new folder is to take its place.",
  operands: "NEW",
  options: PATH,
  async run({ options, operands: [target] }) {
    const folders = [pathOf(options), target].map(onDisk);
    await writeNew(target, await readSound(storeAt(pathOf(options))), pathOf(options));
    const [before, after] = folders.map(({ data }) => counted(statSync(data).size, "byte"));
    console.log(`It takes ${after}, and the original ${before}.`);
    return 0;
  },
});

export const rebuild = defineCommand({
  summary: "Write what is left of a damaged store to a new one",
  details: "The original is not altered. The command says what it could not save.",
  operands: "NEW",
  options: PATH,
  async run({ options, operands: [target] }) {
    const folder = onDisk(pathOf(options));
    const notes: string[] = [];
    const snapshot = await readExisting(storeAt(pathOf(options))).catch((error) => {
      if (error.code !== "store_corrupt") throw error;
      return salvage(folder, notes, progress("Searching"));
    });
    await writeNew(target, repair(snapshot, notes), folder.path);
    console.log(notes.join("\n") || "Nothing was lost.");
    return 0;
  },
});

async function readSound(store: SnapshotStore): Promise<Snapshot> {
  const snapshot = await readExisting(store);
  const fault = findFault(snapshot);
  if (fault) throw new InputError(`the store in ${store.label} is damaged. ${fault}`);
  return snapshot;
}

/** The new store is open to the group if the original is. */
async function writeNew(path: string, snapshot: Snapshot, original: string): Promise<void> {
  const store = storeAt(path, !isUrl(original) && new Folder(original).mode & 0o020 ? "group" : "owner");
  const refuse = (): never => {
    throw new InputError(`${store.label} holds a store already. Name a new place.`);
  };
  // Before the lock is asked for, in case this is the original.
  if (!isUrl(path) && new Folder(path).hasStore) refuse();
  await store.update((stored) => (stored ? refuse() : snapshot));
  console.log(`Wrote ${summary(snapshot)} to ${store.label}.`);
}

function onDisk(path: string): Folder {
  if (isUrl(path)) throw new UsageError("this is for stores on disk. PostgreSQL looks after its own files.");
  return new Folder(path);
}
