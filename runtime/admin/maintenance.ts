// These operations only read the store that they are given. Each checks it, or writes a new store from it.
import { statSync } from "node:fs";
import { isUrl } from "../engine/store.js";
import { Folder } from "../persistence/disk/folder.js";
import { salvage } from "../persistence/disk/salvage.js";
import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import { AdminError } from "./errors.js";
import { findIntegrityProblem } from "./integrity.js";
import { describeLosses } from "./loss-report.js";
import { repair } from "./repair.js";
import { openStore, type ProgressFactory, readExisting } from "./stores.js";

/** The store that was checked or written, and what it holds. */
export interface StoreReport {
  readonly label: string;
  readonly snapshot: Snapshot;
}

/** Throws if a checksum, link or unique index does not hold. */
export async function verify(path: string, progress: ProgressFactory): Promise<StoreReport> {
  const store = openStore(path, progress);
  const snapshot = await readExisting(store);
  const problem = findIntegrityProblem(snapshot);
  if (problem) throw new AdminError(`the store in ${store.label} is damaged. ${problem}`);
  return { label: store.label, snapshot };
}

export async function backup(path: string, target: string, progress: ProgressFactory): Promise<StoreReport> {
  const { snapshot } = await verify(path, progress);
  return writeNew(path, target, snapshot, progress);
}

/** A backup from one folder to another, which also gives the size of each in bytes. */
export async function compact(
  path: string,
  target: string,
  progress: ProgressFactory,
): Promise<StoreReport & { readonly before: number; readonly after: number }> {
  const report = await backup(path, target, progress);
  const [before, after] = [path, target].map((folder) => statSync(new Folder(folder).data).size);
  return { ...report, before, after };
}

/** Copies what can be read of a damaged store on disk. `losses` has a sentence for each thing that could not. */
export async function rebuild(
  path: string,
  target: string,
  progress: ProgressFactory,
): Promise<StoreReport & { readonly losses: readonly string[] }> {
  const intact = await readExisting(openStore(path, progress)).catch((error) => {
    if (error.code !== "store_corrupt") throw error;
  });
  const salvaged = intact ? undefined : salvage(new Folder(path), progress("Searching"));
  const repairs: string[] = [];
  const snapshot = repair(intact ?? salvaged!.snapshot, repairs);
  const losses = [...(salvaged ? describeLosses(salvaged, snapshot) : []), ...repairs];
  return { ...(await writeNew(path, target, snapshot, progress)), losses };
}

/** The new store is open to the group if the original is. */
async function writeNew(
  original: string,
  target: string,
  snapshot: Snapshot,
  progress: ProgressFactory,
): Promise<StoreReport> {
  const access = !isUrl(original) && new Folder(original).mode & 0o020 ? "group" : "owner";
  const store = openStore(target, progress, access);
  const refuse = (): never => {
    throw new AdminError(`${store.label} holds a store already. Name a new place.`);
  };
  // The target may be the original, whose lock the application holds. So look before asking for the lock.
  if (!isUrl(target) && new Folder(target).hasStore) refuse();
  await store.update((stored) => (stored ? refuse() : snapshot));
  return { label: store.label, snapshot };
}
