import type { Snapshot } from "./snapshot.js";

/** Hears how far long work has come, in any one unit. */
export type Progress = (done: number, total: number) => void;

/** A store as tools see it: whole, and without the application's schema or rules. */
export interface SnapshotStore {
  /** The path, or the URL without its password. */
  readonly label: string;
  /** One consistent state, read beside any writer. `undefined` if there is no store. Throws if it is damaged. */
  read(): Promise<Snapshot | undefined>;
  /**
   * Keeps other writers out, and replaces the contents with what `change` gives, all or nothing. A store that
   * is not there is created. If `change` throws or gives `undefined`, nothing is written.
   */
  update(change: (snapshot: Snapshot | undefined) => Snapshot | undefined): Promise<void>;
}

export interface SnapshotStoreOptions {
  /** Who may use the files of a new store. */
  readonly access?: "owner" | "group" | undefined;
  readonly onRead?: Progress | undefined;
  readonly onWrite?: Progress | undefined;
}
