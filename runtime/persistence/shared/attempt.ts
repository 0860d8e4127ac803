import type { Handle } from "../../rows/handle.js";
import { copyOfRemoved, oldFields } from "../../rules/anchors.js";
import { ALLOWANCE_PER_ROW } from "../../rules/dispatcher.js";
import { Cascade } from "../../rules/queue.js";
import type { Subscription } from "../../rules/subscription.js";
import type { EventType } from "../../api/rules.js";
import { NONE } from "../../tables/arrays.js";
import type { PendingFiring } from "../snapshot/snapshot.js";
import { toPending } from "../firings/pending-firings.js";
import { SharedFiring } from "./firing.js";
import { ReadSet } from "./key-set.js";
import { estimateRecordBytes } from "./record-size.js";
import { RedoLog } from "./redo-log.js";
import type { Replica } from "./replica.js";

/**
 * One run of a transaction against this process's copy, made inside `Replica.runTentatively`. Nothing of it shows until
 * the commit log has taken it: then it is replayed, and its outcome is reported.
 */
export abstract class Attempt {
  readonly reads: ReadSet;
  readonly redo: RedoLog;
  /** The firings that its commit calls for. */
  queued: SharedFiring[] = [];
  failure: { error: unknown } | undefined;
  /** To be called if this is the attempt that is committed. */
  readonly onCommitted: (() => void)[] = [];
  /** In milliseconds. */
  duration = 0;
  /** Roughly what its rows add to the log entry. */
  bytes = 0;
  /** Whether it failed in the phases of its commit. */
  private isRefused = false;
  /** The trace's notes on its `before_commit` rules, which a replay does not run. */
  private inner: object | undefined;

  constructor(protected readonly replica: Replica) {
    const { tableSet } = replica.engine;
    this.reads = new ReadSet(tableSet, replica.firstTentativeId);
    this.redo = new RedoLog(tableSet, replica.identities);
  }

  /** Whether its next run is made under the lock however slow it is, so that it cannot conflict again. */
  abstract get mustWinRerun(): boolean;

  /**
   * Runs the transaction again, in place of this attempt. The result is absent if there is nothing to run.
   * @param isConflict whether it counts against `retryCount`
   */
  abstract rerun(isConflict: boolean): Attempt | undefined;

  /** Tells the application how it went. Memory shows the whole batch by now. */
  abstract reportOutcome(): void;

  /** Whether it may be replayed, given that what it read is unchanged. */
  get isReplayable(): boolean {
    return true;
  }

  replay(): void {
    this.redo.apply();
    this.updateQueue();
  }

  /** Replays it for good. */
  commit(): void {
    const { engine, firingQueue } = this.replica;
    this.replay();
    engine.changes.collect(0);
    for (const firing of this.queued) {
      firing.cause = engine.trace?.next ?? -1;
      if (firing.state === "waiting" && firing.owner === firingQueue.self) firing.schedule();
    }
    if (engine.trace) engine.trace.inner = this.inner;
    this.observe();
    if (engine.trace) engine.trace.inner = undefined;
    engine.publish();
  }

  /** Does to the firing queue what the transaction calls for. */
  protected updateQueue(): void {
    for (const firing of this.queued) this.replica.firingQueue.enqueue(firing);
  }

  /** Tells the statistics and the trace, while the changes are collected. */
  protected observe(): void {
    const { trace, changes } = this.replica.engine;
    if (changes.count > 0) trace?.commit(changes);
    else if (this.isRefused) trace?.refusal(changes, this.failure!.error);
  }

  /** Runs `work` as a savepoint, and notes what it read, wrote and fired. */
  protected run(work: () => void, parent?: SharedFiring): void {
    const { tableSet, transactions, changes, trace } = this.replica.engine;
    const [mark, start] = [tableSet.undoLog.length, performance.now()];
    tableSet.reads = this.reads;
    this.replica.running = this;
    try {
      transactions.run(() => {
        transactions.phases.reset();
        work();
        this.isRefused = true;
        transactions.phases.run(mark);
        this.isRefused = false;
        changes.collect(mark);
        this.bytes = estimateRecordBytes(changes);
        this.findFirings(parent);
        this.check();
      });
    } catch (error) {
      this.failure = { error };
      this.queued = [];
    }
    tableSet.reads = this.replica.running = undefined;
    if (trace) [this.inner, trace.inner] = [trace.inner, undefined];
    this.duration = performance.now() - start;
    changes.collect(mark);
    this.redo.record(changes);
  }

  /** For an attempt that is no rule's: has the effects of its `before_commit` rules start if it is committed. */
  protected takeEffects(): void {
    const { effects } = this.replica.engine;
    const requested = effects.take();
    if (requested.length > 0)
      this.onCommitted.push(() => effects.schedule(requested, undefined, undefined, Promise.resolve()));
  }

  /** A last chance to throw, once the firings are known. */
  protected check(): void {}

  private findFirings(parent: SharedFiring | undefined): void {
    const { engine, registry } = this.replica;
    const cascade = parent?.cascade ?? new Cascade();
    if (!parent) cascade.allowance = engine.settings.maxCascade + ALLOWANCE_PER_ROW * engine.changes.count;
    registry.matcher.match(engine.changes, ({ subscription, event }, change) => {
      const firing = this.firingFor(subscription, event, change);
      firing.cascade = cascade;
      firing.depth = (parent?.depth ?? 0) + 1;
      subscription.cause = parent?.subscription;
      this.queued.push(firing);
    });
  }

  private firingFor(subscription: Subscription, event: EventType, change: number): SharedFiring {
    const { changes } = this.replica.engine;
    const { table, ruleset, rule, usesContext, isActive } = subscription;
    const slot = event === "row_delete" ? NONE : changes.slot(change);
    const anchor = (slot === NONE ? copyOfRemoved(changes, change) : table.rows[slot]) as Handle;
    const old = usesContext && event !== "row_insert" ? oldFields(changes, change) : undefined;
    // The firing holds a copy of the row's values, so it is stale if another process changes that row.
    if (slot === NONE) this.reads.rowId(anchor.$slot);
    else if (old) this.reads.row(table, slot);
    const describe = (): PendingFiring => toPending({ subscription, event, anchor, slot, old });
    const firing = new SharedFiring(ruleset.name, rule.name, event, anchor, describe);
    return Object.assign(firing, {
      subscription,
      old,
      owner: isActive ? this.replica.firingQueue.self : null,
    });
  }
}
