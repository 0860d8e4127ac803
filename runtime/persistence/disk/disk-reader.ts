import type { Engine } from "../../engine/engine.js";
import { RulewrightError } from "../../common/errors.js";
import { updateTables } from "../snapshot/update.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { Store } from "../../engine/store.js";
import { migrateIfNeeded } from "../migration/load.js";
import type { Contents } from "./contents.js";
import { withStoreErrors } from "./errors.js";
import type { Folder } from "./folder.js";
import { readStore } from "./read.js";
import type { Head } from "./records.js";
import { isSameSchema } from "../migration/plan.js";

/** The storage of a read-only database. It holds nothing open between reads. */
export class DiskReader implements Store {
  /** Absent if the store has another schema, since a migration needs every row. */
  private since: Head | undefined;
  private refreshing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly engine: Engine,
    private readonly folder: Folder,
    contents: Contents,
  ) {
    this.remember(contents);
    engine.tableSet.refusal = () =>
      new RulewrightError(
        "read_only",
        `The store in ${folder.path} was opened with readOnly, so it takes no writes.`,
      );
  }

  async stored(): Promise<void> {}

  /** Refreshes run one at a time, since each reads what changed since the one before. */
  refresh(): Promise<void> {
    const done = this.refreshing.then(() => this.catchUp());
    this.refreshing = done.catch(() => {});
    return done;
  }

  async close(): Promise<void> {
    await this.refreshing;
  }

  private async catchUp(): Promise<void> {
    const { engine, folder, since } = this;
    const contents = await withStoreErrors(folder.path, () => readStore(folder, { since }));
    const snapshot = this.adapted(contents.snapshot);
    while (engine.transactions.depth > 0) await undefined;
    try {
      updateTables(engine.tableSet, snapshot, contents.removed);
    } catch (error) {
      engine.tableSet.undoLog.rollback(0);
      throw error;
    }
    engine.changes.collect(0);
    engine.publish();
    this.remember(contents);
  }

  private adapted(snapshot: Snapshot): Snapshot {
    try {
      return migrateIfNeeded(this.engine, snapshot);
    } catch (cause) {
      if (!(cause instanceof RulewrightError) || cause.code !== "migration_needed") throw cause;
      const message = `The store in ${this.folder.path} has changed to another schema. Open it again with that of its writer.`;
      throw new RulewrightError("schema_mismatch", message, { cause });
    }
  }

  private remember({ head, snapshot }: Contents): void {
    this.since = isSameSchema(snapshot.schema, this.engine.tableSet.definition) ? head : undefined;
  }
}
