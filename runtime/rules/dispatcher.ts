import type { Engine } from "../engine.js";
import type { Trace } from "../observe/trace.js";
import { NONE, type Slot } from "../store/arrays.js";
import type { Changes } from "../store/changes.js";
import type { Store } from "../store/store.js";
import { copyOfRemoved, oldFields } from "./anchors.js";
import { Cascade, FiringQueue, type QueuedFiring } from "./queue.js";
import { tooDeep, tooMany } from "./runaway.js";
import type { OldFields, Subscription } from "./subscription.js";
import type { FiringSink } from "./subscriptions.js";
import type { EventType } from "./types.js";
import { nextTurn, SLICE } from "./yield.js";

/** What a cascade may do, beyond `maxCascade`, for each row that the application changed. */
export const ALLOWANCE_PER_ROW = 100;

/**
 * Turns commits into firings, and runs them. A commit always goes in this order: collect the net changes,
 * queue their firings, tell the observers, clear the journal, release the effects.
 */
export class Dispatcher implements FiringSink {
  readonly queue = new FiringQueue();
  private readonly store: Store;
  private readonly changes: Changes;
  private readonly isSync: boolean;
  /** The firing under way, from when it is taken until `onError` has heard of it. */
  private current: QueuedFiring | undefined = undefined;
  private cascade = new Cascade();
  private background: Promise<void> | undefined = undefined;

  constructor(private readonly engine: Engine) {
    this.store = engine.store;
    this.changes = engine.changes;
    this.isSync = engine.settings.dispatch === "sync";
    engine.transactions.onCommit = () => this.commitOfApplication();
    engine.store.onInsertLimit = () => {
      throw tooMany(this.current!.subscription, engine.settings.maxCascade);
    };
  }

  /** Runs the waiting firings: now, or in the background. */
  proceed(): void {
    if (this.queue.size === 0 || this.current !== undefined) return;
    if (!this.isSync) return void (this.background ??= this.runInBackground());
    try {
      while (this.queue.size > 0) this.runNext();
    } finally {
      this.pause();
    }
  }

  async drained(): Promise<void> {
    await this.background;
  }

  fire(subscription: Subscription, event: EventType, change: number): void {
    const { changes } = this;
    const slot = event === "row_delete" ? NONE : changes.slot(change);
    if (slot !== NONE && !subscription.startWaiting(slot)) return;
    const anchor = slot === NONE ? copyOfRemoved(changes, change) : subscription.table.rows[slot]!;
    const old = subscription.usesContext && event !== "row_insert" ? oldFields(changes, change) : undefined;
    const { current } = this;
    if (current !== undefined) this.cascade.allowance--;
    subscription.cause = current?.subscription;
    this.enqueue(subscription, event, anchor, slot, old, current === undefined ? 1 : current.depth + 1);
  }

  /** Queues a firing that a store still owed. Call `proceed` afterwards, unless the database is opening. */
  restore(subscription: Subscription, event: EventType, anchor: object, slot: Slot, old?: OldFields): void {
    if (slot !== NONE && !subscription.startWaiting(slot)) return;
    if (this.current === undefined) this.startCascade(this.queue.size + 1);
    this.enqueue(subscription, event, anchor, slot, old, 1);
  }

  /** Drops the waiting firings that pass `test`. */
  abandon(test: (firing: QueuedFiring) => boolean): void {
    for (const firing of this.queue.extract(test)) {
      if (!firing.isStale) firing.subscription.stopWaiting(firing.slot);
      this.drop(firing, "abandoned");
    }
    for (const observer of this.engine.observers) observer.paused?.();
  }

  private enqueue(
    subscription: Subscription,
    event: EventType,
    anchor: object,
    slot: Slot,
    old: OldFields | undefined,
    depth: number,
  ): void {
    const firing = this.queue.add();
    const { trace } = this.engine;
    firing.subscription = subscription;
    firing.event = event;
    firing.anchor = anchor;
    firing.slot = slot;
    firing.old = old;
    firing.depth = depth;
    firing.cascade = this.cascade;
    firing.queuedAt = subscription.counters.schedule() || trace !== undefined ? performance.now() : 0;
    if (trace !== undefined) firing.cause = trace.next;
  }

  /** A commit that `onError` makes belongs to the failed firing's cascade, so the limits hold for it too. */
  private commitOfApplication(): void {
    if (this.store.journal.length === 0) return;
    const { changes, engine } = this;
    changes.collect(0);
    if (this.current === undefined) this.startCascade(changes.count);
    this.queueFirings();
    engine.trace?.commit(changes);
    engine.publish();
    this.proceed();
  }

  private startCascade(rows: number): void {
    if (this.queue.size > 0) this.cascade = new Cascade();
    this.cascade.allowance = this.engine.settings.maxCascade + ALLOWANCE_PER_ROW * rows;
    this.cascade.hasReported = false;
  }

  private queueFirings(): void {
    if (this.store.hasRemovals && this.queue.size > 0) this.engine.subscriptions.forgetRemoved(this.changes);
    this.engine.subscriptions.match(this.changes, this);
  }

  private async runInBackground(): Promise<void> {
    try {
      while (this.queue.size > 0) {
        await nextTurn();
        const end = performance.now() + SLICE;
        while (this.queue.size > 0 && performance.now() < end) this.runNext();
        this.pause();
      }
    } finally {
      this.current = this.background = undefined;
    }
  }

  private pause(): void {
    const { observers } = this.engine;
    this.current = undefined;
    this.queue.trim();
    for (let i = 0; i < observers.length; i++) observers[i].paused?.();
  }

  private runNext(): void {
    const firing = this.queue.take();
    if (firing.isStale) return this.drop(firing, "skipped");
    firing.subscription.stopWaiting(firing.slot);
    this.current = firing;
    this.cascade = firing.cascade;
    if (firing.depth > this.engine.settings.maxChainDepth) return this.refuseTooDeep(firing);
    this.run(firing, this.engine.trace);
  }

  private run(firing: QueuedFiring, trace: Trace | undefined): void {
    const { store, changes, cascade, engine } = this;
    const { subscription } = firing;
    const start = firing.queuedAt === 0 ? 0 : performance.now();
    trace?.call(firing);
    subscription.counters.invoked++;
    store.insertsLeft = cascade.allowance;
    const outer = engine.transactions.open();
    engine.isInRule = true;
    let failure: { error: unknown } | undefined;
    try {
      subscription.invoke(firing.anchor!, firing.event, firing.old);
    } catch (error) {
      failure = { error };
    }
    engine.isInRule = false;
    engine.transactions.close(outer);
    cascade.allowance = store.insertsLeft;
    store.insertsLeft = Infinity;
    const duration = start === 0 ? 0 : subscription.counters.time(firing.queuedAt, start);

    changes.collect(0);
    if (failure === undefined && changes.count > 0) this.queueFirings();
    if (failure !== undefined || cascade.allowance < 0) return this.fail(firing, failure?.error, duration);
    trace?.firing(firing, "committed", duration, changes);
    if (store.journal.length === 0) return;
    engine.publish();
    engine.effects.release(subscription, firing.anchor!);
  }

  private fail(firing: QueuedFiring, thrown: unknown, duration: number): void {
    const { cascade, subscription } = firing;
    const isRunaway = cascade.allowance < 0;
    const error = isRunaway ? tooMany(subscription, this.engine.settings.maxCascade) : thrown;
    this.engine.trace?.firing(firing, "failed", duration, this.changes, error);
    // Before the rollback, which would make firings on new rows look stale and leave them marked as waiting.
    if (isRunaway) this.abandon((other) => other.cascade === cascade);
    this.store.journal.rollback(0);
    subscription.counters.failed++;
    if (isRunaway) this.reportRunaway(firing, error);
    else this.engine.log.failure(error, subscription, firing.anchor!);
  }

  private refuseTooDeep(firing: QueuedFiring): void {
    this.drop(firing, "abandoned");
    if (firing.cascade.hasReported) return;
    this.reportRunaway(firing, tooDeep(firing.subscription, this.engine.settings.maxChainDepth));
  }

  /** What `onError` writes now gets new limits, or its rules could never run. It is not told a second time. */
  private reportRunaway(firing: QueuedFiring, error: unknown): void {
    if (firing.cascade.hasReported) return;
    this.cascade = new Cascade();
    this.cascade.allowance = this.engine.settings.maxCascade;
    this.cascade.hasReported = firing.cascade.hasReported = true;
    firing.depth = 0;
    this.engine.log.failure(error, firing.subscription, firing.anchor!);
  }

  private drop(firing: QueuedFiring, outcome: "skipped" | "abandoned"): void {
    firing.subscription.counters.abandoned++;
    this.engine.trace?.firing(firing, outcome, 0);
  }
}
