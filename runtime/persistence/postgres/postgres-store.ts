import type { Plan } from "../migration/plan.js";
import type { FullState } from "../shared/commit-log.js";
import { toFullState, toSnapshot } from "../shared/full-state.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { SnapshotStore, SnapshotStoreOptions } from "../snapshot/snapshot-store.js";
import { Connection } from "./connection.js";
import { readFullState, type StateAtPosition } from "./read-state.js";
import { type Replacement, Rewrite, type RewriteOptions } from "./rewrite.js";
import { hasStore } from "./tables.js";
import { ServerUrl } from "./url.js";

/** A store in PostgreSQL, for tools and migrations. */
export class PostgresStore implements SnapshotStore {
  readonly label: string;

  constructor(
    private readonly url: string,
    private readonly options: SnapshotStoreOptions = {},
  ) {
    this.label = new ServerUrl(url).label;
  }

  async read(): Promise<Snapshot | undefined> {
    const stored = await this.connected((connection) =>
      connection.withRetries(async (session) =>
        (await hasStore(session, this.label)) ? readFullState(session) : undefined,
      ),
    );
    return stored && toSnapshot(stored.fullState);
  }

  /**
   * Unless the new snapshot lists rulesets, commits go on queueing firings for those that were subscribed.
   * @param change is called again, with the newer contents, if the lock was lost and others have committed
   * @param planOfChange gives the migration that the last call of `change` made, if it made one
   */
  update(
    change: (snapshot: Snapshot | undefined) => Snapshot | undefined,
    planOfChange?: () => Plan | undefined,
    guard?: RewriteOptions["guard"],
  ): Promise<void> {
    const replace = (stored: FullState | undefined): Replacement | undefined => {
      const before = stored && toSnapshot(stored);
      const snapshot = change(before);
      if (!snapshot) return undefined;
      const rulesets = snapshot.rulesets ?? before?.rulesets;
      // Firings take their ids from this counter, and running processes still know others by the ids given so far.
      const lowestFreeStamp = before && snapshot.firings.length > 0 ? before.nextStamp : 0;
      const fullState = toFullState({
        ...snapshot,
        rulesets,
        nextStamp: Math.max(snapshot.nextStamp, lowestFreeStamp),
      });
      return { fullState, plan: planOfChange?.() };
    };
    const read = (): Promise<StateAtPosition> =>
      this.connected((reader) => reader.withRetries(readFullState));
    return this.connected((connection) =>
      new Rewrite(connection, { read, guard, change: replace, onProgress: this.options.onWrite }).run(),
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
