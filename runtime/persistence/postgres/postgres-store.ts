import type { Snapshot } from "../snapshot/snapshot.js";
import type { SnapshotStore, SnapshotStoreOptions } from "../snapshot/snapshot-store.js";
import { toSnapshot, toFullState } from "../shared/full-state.js";
import { Connection } from "./connection.js";
import { rewrite } from "./rewrite.js";
import { hasStore, readFullState } from "./tables.js";

/** A store in PostgreSQL, for tools and migrations. */
export class PostgresStore implements SnapshotStore {
  readonly label: string;

  constructor(
    private readonly url: string,
    private readonly options: SnapshotStoreOptions = {},
  ) {
    this.label = new Connection(url).label;
  }

  read(): Promise<Snapshot | undefined> {
    return this.connected((connection) =>
      connection.once(async (session) =>
        (await hasStore(session, this.label))
          ? toSnapshot((await readFullState(session)).fullState)
          : undefined,
      ),
    );
  }

  /** Unless the new snapshot lists rulesets, commits go on queueing firings for those that were subscribed. */
  update(change: (snapshot: Snapshot | undefined) => Snapshot | undefined): Promise<void> {
    return this.connected((connection) =>
      rewrite(
        connection,
        (stored) => {
          const before = stored && toSnapshot(stored);
          const snapshot = change(before);
          return snapshot && toFullState({ ...snapshot, rulesets: snapshot.rulesets ?? before?.rulesets });
        },
        this.options.onWrite,
      ),
    );
  }

  private async connected<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = new Connection(this.url);
    try {
      return await work(connection);
    } finally {
      await connection.close();
    }
  }
}
