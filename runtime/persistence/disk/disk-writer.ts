import { clearTimeout, setImmediate, setTimeout } from "node:timers";
import type { Engine } from "../../engine/engine.js";
import type { CommitObserver } from "../../rules/host.js";
import { RulewrightError } from "../../common/errors.js";
import type { Changes } from "../../tables/changes.js";
import { withBindings } from "../migration/bindings.js";
import { identitiesOf } from "../snapshot/fill.js";
import { type Metadata, metadataOf } from "../snapshot/metadata.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { Store } from "../../engine/store.js";
import type { DataFile } from "./data-file.js";
import { PendingFiringLog } from "./pending-firing-log.js";
import { DirtyRows } from "./dirty-rows.js";
import { CorruptionError } from "./errors.js";
import type { WriterLock } from "./writer-lock.js";
import { encodeIdentities } from "./records.js";
import { LogCompactor } from "./log-compactor.js";

/** Commits that nobody waits for are gathered for ten times as long as a write took, within these bounds. */
const [SHORTEST_DELAY, LONGEST_DELAY] = [10, 1000];

/**
 * Stores the commits of the process that holds the lock. A commit only marks its rows. They are written
 * from the event loop, where no transaction or rule is under way, so memory and the queue are a whole state.
 */
export class DiskWriter implements Store, CommitObserver {
  private readonly tables: DirtyRows[];
  /** By the id of a table's `insertion`. */
  private readonly byPart: DirtyRows[] = [];
  private readonly compactor: LogCompactor;
  private readonly firings: PendingFiringLog;
  private metadata: Metadata;
  private storedMetadata: Metadata;
  /** Set while something may be unwritten. It also keeps the process alive until then. */
  private timer: NodeJS.Timeout | undefined = undefined;
  private delay = SHORTEST_DELAY;
  private group: Promise<void> | undefined = undefined;
  private failure: RulewrightError | undefined = undefined;

  constructor(
    private readonly engine: Engine,
    private readonly file: DataFile,
    private readonly lock: WriterLock,
    snapshot: Snapshot,
  ) {
    const pending = snapshot.firings;
    this.metadata = this.storedMetadata = metadataOf(snapshot);
    this.tables = engine.tableSet.tables.map((table, position) => new DirtyRows(table, position));
    for (const rows of this.tables) this.byPart[rows.table.insertion.id] = rows;
    this.compactor = new LogCompactor(this.tables);
    this.firings = new PendingFiringLog(engine, pending);
    engine.observers.push(this);
    lock.beforeExit = () => {
      if (engine.transactions.depth === 0) this.flush(false);
      file.markComplete();
    };
    if (pending.length > 0) this.paused();
  }

  committed(changes: Changes): void {
    const { hasRemovals } = this.engine.tableSet;
    for (let change = 0; change < changes.count; change++) {
      const rows = this.byPart[changes.table(change).insertion.id];
      const slot = changes.slot(change);
      if (hasRemovals && changes.isRemoved(change)) this.noteRemoval(rows, slot);
      else if (!rows.has(slot)) rows.mark(slot);
    }
    this.paused();
  }

  paused(): void {
    if (this.timer === undefined) this.timer = setTimeout(() => this.flush(false), this.delay);
  }

  stored(): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    if (this.timer === undefined) return Promise.resolve();
    // Everyone who commits in this turn of the event loop shares one write.
    return (this.group ??= new Promise((resolve, reject) => {
      setImmediate(() => {
        this.group = undefined;
        this.flush(false);
        if (this.failure) reject(this.failure);
        else resolve();
      });
    }));
  }

  async refresh(): Promise<void> {}

  subscriptionsChanged(): void {
    const { transactions, dispatcher } = this.engine;
    if (transactions.depth > 0) return queueMicrotask(() => this.subscriptionsChanged());
    this.metadata = withBindings(this.engine, this.metadata);
    this.firings.unpark();
    this.paused();
    dispatcher.proceed();
  }

  async close(): Promise<void> {
    // The last chance to store ids that a rollback used up.
    const { failure } = this;
    this.flush(true);
    this.lock.beforeExit = () => {};
    try {
      await this.file.close();
    } finally {
      this.lock.release();
    }
    if (this.failure !== failure) throw this.failure;
  }

  /** The removal of a row that was never stored does not have to be recorded. */
  private noteRemoval(rows: DirtyRows, slot: number): void {
    const id = rows.table.idAt(slot);
    if (id < this.file.log.head.nextId) rows.removed.push(id);
  }

  private flush(isLast: boolean): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.failure || !this.hasChanged(isLast)) return;
    const { tableSet } = this.engine;
    const start = performance.now();
    try {
      this.file.commit((log) => {
        if (this.metadata !== this.storedMetadata) log.setMetadata((this.storedMetadata = this.metadata));
        this.compactor.write(log, isLast);
        log.setRowCounts(tableSet.tables.map(({ size }) => size));
        this.firings.write(log);
        log.head.nextId = tableSet.nextId;
        log.head.nextStamp = tableSet.nextStamp;
        log.head.identities = encodeIdentities(tableSet.tables.map(identitiesOf));
      });
    } catch (error) {
      this.fail(error as Error);
    }
    this.delay = Math.min(LONGEST_DELAY, Math.max(SHORTEST_DELAY, 10 * (performance.now() - start)));
  }

  private hasChanged(isLast: boolean): boolean {
    if (this.metadata !== this.storedMetadata) return true;
    if (this.firings.hasChanged || this.tables.some(({ isClean }) => !isClean)) return true;
    return (
      this.engine.tableSet.nextId !== this.file.log.head.nextId || (isLast && this.compactor.isInProgress)
    );
  }

  /** Memory is now ahead of the store for good, so nothing more may be built on it. */
  private fail(cause: Error): void {
    const { tableSet, settings, log } = this.engine;
    const failure = new RulewrightError(
      cause instanceof CorruptionError ? "store_corrupt" : "store_failed",
      `Cannot write to the store in ${settings.path}: ${cause.message.replace(/\.$/, "")}. The commits since the last write are lost, and this database takes no more. Remove the cause, then open it again.`,
      { cause },
    );
    this.failure = failure;
    tableSet.refusal = () => failure;
    log.error(failure.message);
  }
}
