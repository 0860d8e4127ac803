import type { RulewrightError } from "../../common/errors.js";
import type { TimeHeap } from "../../rules/time-heap.js";
import { nextTurn } from "../../common/yield.js";
import type { Store } from "../../engine/store.js";
import { FiringCoordinator } from "./firing-coordinator.js";
import { nestedCommit } from "./commit-attempt.js";
import type { CommitLog } from "./commit-log.js";
import { useDueTimes } from "./due-times.js";
import { commitRequired, readOnly } from "./refusals.js";
import type { Replica } from "./replica.js";
import { BatchScheduler } from "./batch-scheduler.js";

/** How often a process looks for commits that it was not told of, and for processes that have gone. */
const POLL_INTERVAL_MS = 500;

interface Waiter {
  resolve(): void;
  reject(error: unknown): void;
}

/** The storage of a database that several processes share. One loop does all of its talking to the commit log. */
export class SharedStore implements Store {
  private readonly scheduler: BatchScheduler;
  private readonly coordinator: FiringCoordinator;
  private readonly ticker: ReturnType<typeof setInterval>;
  private loop: Promise<void> | undefined;
  private mayBeBehind = false;
  private isOrphanCheckDue = true;
  private readonly refreshWaiters: Waiter[] = [];
  private readonly idleWaiters: Waiter[] = [];
  /** Set once the database cannot go on. */
  private failure: unknown;
  private hasReportedFailure = false;
  private isClosing = false;

  /** @param storeBindings records the binding rulesets that are subscribed, as `open` does */
  constructor(
    private readonly replica: Replica,
    private readonly commitLog: CommitLog,
    private readonly storeBindings: () => Promise<void>,
  ) {
    const { engine } = replica;
    this.scheduler = new BatchScheduler(replica, commitLog);
    this.coordinator = new FiringCoordinator(replica, commitLog, () => this.wake());
    engine.tableSet.refusal = engine.settings.readOnly ? readOnly : commitRequired;
    commitLog.listen(() => {
      this.mayBeBehind = true;
      this.wake();
    });
    this.ticker = setInterval(() => {
      this.mayBeBehind = this.isOrphanCheckDue = true;
      this.wake();
    }, POLL_INTERVAL_MS);
  }

  get retriedCommits(): number {
    return this.replica.retriedCommits;
  }

  commit<T>(work: () => T): Promise<T> {
    const { replica } = this;
    if (replica.running) return nestedCommit(replica, work);
    if (this.failure) throw this.failure;
    if (!this.isWriter) return Promise.resolve(replica.engine.transactions.run(work));
    return this.request(work, false);
  }

  commitOwn(work: () => void, isFirst: boolean): Promise<void> {
    if (this.failure) throw this.failure;
    if (!isFirst) return this.request(work, true);
    this.replica.recompute = work;
    return this.request(() => {}, false);
  }

  stored(): Promise<void> {
    return this.wait(this.idleWaiters);
  }

  refresh(): Promise<void> {
    return this.wait(this.refreshWaiters);
  }

  subscriptionsChanged(): void {
    // A batch that is under way may run again, and a condition that fires in it then needs its rule.
    this.replica.registry.update();
    this.replica.compatibility.subscriptionsChanged();
    this.coordinator.mustRegister = true;
    this.wake();
  }

  forget(ruleset: string): boolean {
    const { registry, engine } = this.replica;
    if (!registry.has(ruleset) || engine.subscriptions.all().some((rule) => rule.ruleset.name === ruleset))
      return false;
    this.coordinator.unsubscribed.add(ruleset);
    this.subscriptionsChanged();
    return true;
  }

  /** Makes this process's rules known, before the application can commit. */
  async start(): Promise<void> {
    // It stands in for the loop, so that a notification cannot start a second user of the commit log.
    if (this.isWriter)
      await (this.loop = this.coordinator.storeUpdates().finally(() => (this.loop = undefined)));
    // The loop's first turn comes after `open` has started the engine.
    this.wake();
  }

  async close(): Promise<void> {
    this.isClosing = true;
    clearInterval(this.ticker);
    await this.commitLog.close();
    await this.loop;
  }

  private get isWriter(): boolean {
    return !this.replica.engine.settings.readOnly;
  }

  private request<T>(work: () => T, isOwn: boolean): Promise<T> {
    return new Promise((resolve, reject) => {
      this.scheduler.add({ work, isOwn, resolve, reject });
      this.wake();
    });
  }

  private wait(waiters: Waiter[]): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      waiters.push({ resolve, reject });
      this.wake();
    });
  }

  private wake(): void {
    if (!this.failure && !this.isClosing) this.loop ??= this.run();
  }

  private async run(): Promise<void> {
    try {
      // Everyone who commits in one turn of the event loop shares a batch.
      for (await nextTurn(); this.hasNextStep; await nextTurn()) await this.step();
      this.hasReportedFailure = false;
      if (this.coordinator.performing === 0 && !this.scheduler.awaitsOthers) {
        for (const { resolve } of this.idleWaiters.splice(0)) resolve();
      }
    } catch (error) {
      this.fail(error);
    } finally {
      this.loop = undefined;
    }
  }

  private get hasNextStep(): boolean {
    const { coordinator, scheduler } = this;
    if (this.isClosing) return false;
    if (this.mayBeBehind || this.refreshWaiters.length > 0) return true;
    return (
      this.isWriter &&
      (this.isOrphanCheckDue || coordinator.hasUpdates || coordinator.mayClaim || scheduler.isDue)
    );
  }

  private async step(): Promise<void> {
    const { replica, coordinator, scheduler, refreshWaiters } = this;
    const { compatibility } = replica;
    if (this.mayBeBehind || refreshWaiters.length > 0) {
      const { length } = refreshWaiters;
      this.mayBeBehind = false;
      await this.commitLog.catchUp((updates) =>
        replica.outsideTransaction(() => replica.applyRemote(updates)),
      );
      for (const { resolve } of refreshWaiters.splice(0, length)) resolve();
    }
    if (!this.isWriter) return;
    await coordinator.storeUpdates();
    if (compatibility.isAhead) await compatibility.record(this.storeBindings);
    const checksOrphans = this.isOrphanCheckDue;
    this.isOrphanCheckDue = false;
    if (checksOrphans) await coordinator.releaseOrphans();
    if (coordinator.mayClaim && (checksOrphans || !scheduler.hasReadyFiring)) await coordinator.claim();
    if (scheduler.isDue && !compatibility.isAhead) await scheduler.runBatch();
    // A busy database is never idle, but this process is once it has nothing of its own left.
    const isIdle =
      !scheduler.isDue &&
      !scheduler.awaitsOthers &&
      !coordinator.hasUpdates &&
      !coordinator.mayClaim &&
      coordinator.performing === 0;
    if (isIdle && this.mayBeBehind) for (const { resolve } of this.idleWaiters.splice(0)) resolve();
  }

  /** A server that cannot be reached is tried again at each tick. Anything else is final. */
  private fail(error: unknown): void {
    const { tableSet, timers, log } = this.replica.engine;
    if (!this.isClosing && !this.hasReportedFailure) log.error((error as Error).message);
    this.hasReportedFailure = true;
    const isFinal = (error as RulewrightError).code !== "store_failed";
    this.scheduler.fail(error, isFinal);
    for (const { reject } of [...this.idleWaiters.splice(0), ...this.refreshWaiters.splice(0)]) reject(error);
    if (!isFinal) return;
    this.failure = error;
    tableSet.refusal = () => error as RulewrightError;
    timers?.halt();
    clearInterval(this.ticker);
    // Its presence would keep the other processes from taking its firings over.
    void this.commitLog.close();
  }

  readonly fireTimes = async (heap: TimeHeap, until: number): Promise<void> => {
    await useDueTimes(heap, until, (work) => this.commit(work));
    // The times stay due, and `idle` must not go on trying for ever.
    if (this.hasReportedFailure) await this.wait(this.refreshWaiters);
  };
}
