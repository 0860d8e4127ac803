import { isUrl } from "../engine/store.js";
import { DiskStore } from "../persistence/disk/disk-store.js";
import { PostgresStore } from "../persistence/postgres/postgres-store.js";
import type { Progress, SnapshotStore } from "../persistence/snapshot/snapshot-store.js";
import { emptySnapshot, NO_SCHEMA, type Snapshot } from "../persistence/snapshot/snapshot.js";
import { AdminError } from "./errors.js";

/** Gives the listener for one phase of long work, such as "Reading". */
export type ProgressFactory = (phase: string) => Progress;

/** @param access who may use the files, if the store has to be created */
export function openStore(
  path: string,
  progress: ProgressFactory,
  access?: "owner" | "group",
): SnapshotStore {
  const options = { access, onRead: progress("Reading"), onWrite: progress("Writing") };
  return isUrl(path) ? new PostgresStore(path, options) : new DiskStore(path, options);
}

export function requireExisting(store: SnapshotStore, snapshot: Snapshot | undefined): Snapshot {
  if (snapshot) return snapshot;
  throw new AdminError(
    `there is no store in ${store.label}. Check the path, or make one with "rulewright db load".`,
  );
}

export async function readExisting(store: SnapshotStore): Promise<Snapshot> {
  return requireExisting(store, await store.read());
}

export async function readOrEmpty(store: SnapshotStore): Promise<Snapshot> {
  return (await store.read()) ?? emptySnapshot(NO_SCHEMA);
}
