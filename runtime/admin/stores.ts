import { DiskStore } from "../../../runtime/persistence/disk/disk-store.js";
import type { SnapshotStore } from "../../../runtime/persistence/snapshot/snapshot-store.js";
import type { Snapshot } from "../../../runtime/persistence/snapshot/snapshot.js";
import { PostgresStore } from "../../../runtime/persistence/postgres/postgres-store.js";
import { isUrl } from "../../../runtime/engine/store.js";
import { InputError, UsageError } from "../command.js";
import { progress } from "./progress.js";

/** The option that every command of `db` has. */
export const PATH = {
  path: {
    short: "p",
    value: "STORE",
    help: "The store's folder or postgres:// URL (default: $RULEWRIGHT_PATH)",
  },
} as const;

export function pathOf({
  path = process.env.RULEWRIGHT_PATH,
}: {
  readonly path: string | undefined;
}): string {
  if (!path) throw new UsageError("which store? Give its folder or URL as --path.");
  return path;
}

export function storeAt(path: string, access?: "owner" | "group"): SnapshotStore {
  const options = { access, onRead: progress("Reading"), onWrite: progress("Writing") };
  return isUrl(path) ? new PostgresStore(path, options) : new DiskStore(path, options);
}

export function existing(store: SnapshotStore, snapshot: Snapshot | undefined): Snapshot {
  if (snapshot) return snapshot;
  throw new InputError(
    `there is no store in ${store.label}. Check the path, or make one with "rulewright db load".`,
  );
}

export async function readExisting(store: SnapshotStore): Promise<Snapshot> {
  return existing(store, await store.read());
}
