import type { RuleHost } from "./host.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import type { TableSet } from "../tables/table-set.js";
import { takeFromUndoLog } from "./anchors.js";
import { Cascade, FiringQueue, type QueuedFiring } from "./queue.js";
import { SKIPPED } from "./rule.js";
import { tooDeep, tooMany } from "./runaway.js";
import type { OldFields, Subscription } from "./subscription.js";
import type { Watch } from "./subscriptions.js";
import type { EventType } from "../api/rules.js";
import { nextTurn, SLICE } from "../common/yield.js";

/** What a cascade may do, beyond `maxCascade`, for each row that the application changed. */
export const ALLOWANCE_PER_ROW = 100;

/**
 * Turns commits into firings, and runs them. A commit always goes in this order: collect the net changes,
 * queue their firings, tell the observers, clear the undo log, release the effects.
 *
 * Along this path a flag is compared with `true`: V8 does not know that a field holds a boolean, and would
 * otherwise test it for every falsy value. Its steps are closures, in which V8 takes `this` for a constant.
 */
export class Dispatcher {
  readonly queue = new FiringQueue();
  private readonly tableSet: TableSet;
  private readonly changes: Changes;
  private readonly isSync: boolean;
  private readonly maxChainDepth: number;
  /** Whether a row has been removed while firings were waiting. */
  private hasRemoved = false;
  /** The firing under way, from when it is taken until `onError` has heard of it. */
  private current: QueuedFiring | undefined = undefined;
  private cascade = new Cascade();
  private background: Promise<void> | undefined = undefined;

  constructor(private readonly host: RuleHost) {
    this.tableSet = host.tableSet;
    this.changes = host.changes;
    this.isSync = host.settings.dispatch === "sync";
    this.maxChainDepth = host.settings.maxChainDepth;
    host.transactions.onCommit = this.commitApplicationWork;
    host.tableSet.onInsertLimit = () => {
      throw tooMany(this.current!.subscription, host.settings.maxCascade);
    };
  }

  /** Runs the waiting firings: now, or in the background. */
  proceed(): void {
    if (this.queue.size === 0 || this.current !== undefined) return;
    if (this.isSync === false) return void (this.background ??= this.runInBackground());
    try {
      while (this.queue.size > 0) this.drain(1e9);
    } finally {
      this.pause();
    }
  }

  async drained(): Promise<void> {
    await this.background;
  }

  readonly fire = (watch: Watch, change: number, slot: Slot): void => {
    const { queue, current, cascade } = this;
    const { subscription } = watch;
    if (queue.marked > 0 && watch.event !== "row_delete" && subscription.isWaiting(slot)) return;
    const firing = queue.add(watch, subscription.table.rows[slot], slot, cascade);
    if (watch.needsUndoLog === true) takeFromUndoLog(firing, this.changes, change);
    firing.isTimed = subscription.counters.schedule() || this.host.trace !== undefined;
    if (firing.isTimed === true) firing.stamp(this.host.trace?.next ?? 0);
    const cause = current?.subscription;
    if (subscription.cause !== cause) subscription.cause = cause;
    if (current === undefined) return;
    firing.depth = current.depth + 1;
    cascade.allowance--;
  };

  /** Queues a stored firing that has not run yet. Call `proceed` afterwards, unless the database is opening. */
  restore(subscription: Subscription, event: EventType, anchor: object, slot: Slot, old?: OldFields): void {
    this.queue.markWaiting();
    if (slot !== NONE && subscription.isWaiting(slot)) return;
    if (this.current === undefined) this.startCascade(this.queue.size + 1);
    const firing = this.queue.add({ subscription, event, needsUndoLog: false }, anchor, slot, this.cascade);
    subscription.counters.schedule();
    Object.assign(firing, { old, isTimed: true }).stamp(this.host.trace?.next ?? 0);
  }

  /** Drops the waiting firings that pass `test`. */
  abandon(test: (firing: QueuedFiring) => boolean): void {
    for (const firing of this.queue.extract(test)) this.drop(firing, "abandoned");
    for (const observer of this.host.observers) observer.paused?.();
  }

  /** A commit that `onError` makes belongs to the failed firing's cascade, so the limits hold for it too. */
  private readonly commitApplicationWork = (): void => {
    if (this.tableSet.undoLog.length === 0) return;
    const { changes, host } = this;
    if (host.transactions.phases.isEmpty === false && this.hasNoListener())
      return this.finishWithoutListener();
    changes.collect(0);
    if (this.current === undefined) this.startCascade(changes.count);
    this.queueFirings();
    host.trace?.commit(changes);
    host.publish();
    host.effects.release();
    this.proceed();
  };

  /** Formulas write several fields of a row, which makes net changes costly to find. Often nothing wants them. */
  private hasNoListener(): boolean {
    const { observers, trace, subscriptions } = this.host;
    return observers.length === 0 && trace === undefined && this.queue.size === 0 && !subscriptions.mayFire();
  }

  private finishWithoutListener(): void {
    this.tableSet.finishCommit();
    this.host.effects.release();
  }

  private startCascade(rows: number): void {
    if (this.queue.size > 0) this.cascade = new Cascade();
    this.cascade.allowance = this.host.settings.maxCascade + ALLOWANCE_PER_ROW * rows;
    this.cascade.hasReported = false;
  }

  private readonly queueFirings = (): void => {
    if (this.queue.size > 0) this.joinWaiting();
    this.host.subscriptions.match(this.changes, this.fire);
  };

  /** One commit queues no rule twice for a row, so who waits matters only when a second one comes. */
  private joinWaiting(): void {
    this.queue.markWaiting();
    if (!this.tableSet.hasRemovals) return;
    this.hasRemoved = true;
    this.host.subscriptions.forgetRemoved(this.changes);
  }

  private async runInBackground(): Promise<void> {
    try {
      while (this.queue.size > 0) {
        await nextTurn();
        const end = performance.now() + SLICE;
        while (this.queue.size > 0 && performance.now() < end) this.drain(1);
        this.pause();
      }
    } finally {
      this.current = this.background = undefined;
    }
  }

  private readonly pause = (): void => {
    const { observers } = this.host;
    this.current = undefined;
    if (this.queue.size === 0) this.hasRemoved = false;
    this.queue.trim();
    for (let i = 0; i < observers.length; i++) observers[i].paused?.();
  };

  /** Runs firings until none is left, or `limit` have run. It is the hot loop, and so keeps to local names. */
  private readonly drain = (limit: number): void => {
    const { queue, tableSet, host, maxChainDepth } = this;
    const { transactions } = host;
    const { undoLog } = tableSet;
    const outer = tableSet.enter();
    try {
      for (; queue.size > 0 && limit > 0; limit--) {
        const firing = queue.take();
        const { subscription, cascade } = firing;
        if (this.hasRemoved === true && firing.isStale) {
          this.drop(firing, "skipped");
          continue;
        }
        this.current = firing;
        if (this.cascade !== cascade) this.cascade = cascade;
        if (firing.depth > maxChainDepth) {
          this.refuseTooDeep(firing);
          continue;
        }

        const start = firing.isTimed === true ? this.startTiming(firing) : 0;
        subscription.counters.invoked++;
        tableSet.insertsLeft = cascade.allowance;
        transactions.openForRule();
        let failure: { error: unknown } | undefined;
        let result: unknown;
        try {
          result = subscription.invoke(firing);
          if (transactions.phases.isEmpty === false) transactions.runPhases();
        } catch (error) {
          failure = { error };
        }
        transactions.closeForRule();
        cascade.allowance = tableSet.insertsLeft;
        tableSet.insertsLeft = Infinity;
        if (result === SKIPPED) {
          subscription.counters.invoked--;
          this.drop(firing, "skipped");
          continue;
        }
        // Most firings write nothing.
        if (undoLog.length > 0 || firing.isTimed === true || failure !== undefined || cascade.allowance < 0) {
          this.finishFiring(firing, start, failure);
        }
      }
    } finally {
      tableSet.leave(outer);
    }
  };

  private startTiming(firing: QueuedFiring): number {
    this.host.trace?.call(firing);
    return performance.now();
  }

  private readonly finishFiring = (
    firing: QueuedFiring,
    start: number,
    failure: { error: unknown } | undefined,
  ): void => {
    const { changes, host } = this;
    const { subscription } = firing;
    const duration = firing.isTimed === true ? subscription.counters.time(firing.queuedAt, start) : 0;
    changes.collect(0);
    if (failure === undefined) this.queueFirings();
    if (failure !== undefined || firing.cascade.allowance < 0)
      return this.fail(firing, failure?.error, duration);
    host.trace?.firing(firing, "committed", duration, changes);
    if (this.tableSet.undoLog.length === 0) return;
    host.publish();
    host.effects.release(subscription, firing.anchor!);
  };

  private fail(firing: QueuedFiring, thrown: unknown, duration: number): void {
    const { cascade, subscription } = firing;
    const isRunaway = cascade.allowance < 0;
    const error = isRunaway ? tooMany(subscription, this.host.settings.maxCascade) : thrown;
    this.host.trace?.firing(firing, "failed", duration, this.changes, error);
    // Before the rollback, which would make firings on new rows look stale and leave them marked as waiting.
    if (isRunaway) this.abandon((other) => other.cascade === cascade);
    this.tableSet.undoLog.rollback(0);
    subscription.counters.failed++;
    if (isRunaway) this.reportRunaway(firing, error);
    else this.host.log.failure(error, subscription, firing.anchor!);
  }

  private refuseTooDeep(firing: QueuedFiring): void {
    this.drop(firing, "abandoned");
    if (firing.cascade.hasReported) return;
    this.reportRunaway(firing, tooDeep(firing.subscription, this.host.settings.maxChainDepth));
  }

  /** What `onError` writes now gets new limits, or its rules could never run. It is not told a second time. */
  private reportRunaway(firing: QueuedFiring, error: unknown): void {
    if (firing.cascade.hasReported) return;
    this.cascade = new Cascade();
    this.cascade.allowance = this.host.settings.maxCascade;
    this.cascade.hasReported = firing.cascade.hasReported = true;
    firing.depth = 0;
    this.host.log.failure(error, firing.subscription, firing.anchor!);
  }

  private drop(firing: QueuedFiring, outcome: "skipped" | "abandoned"): void {
    firing.subscription.counters.abandoned++;
    this.host.trace?.firing(firing, outcome, 0);
  }
}
