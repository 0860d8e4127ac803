import { RulewrightError } from "../../common/errors.js";
import type { TimeHeap } from "../../rules/time-heap.js";
import { nextTurn } from "../../common/yield.js";
import type { Store } from "../../engine/store.js";
import { Chores } from "./chores.js";
import { nestedCommit } from "./commit-attempt.js";
import type { Ledger } from "./ledger.js";
import type { Replica } from "./replica.js";
import { Work } from "./work.js";

/** How often a process looks for commits that it was not told of, and for processes that have gone. */
const TICK = 500;
const MOST_TIMES_AT_ONCE = 1000;

interface Waiter {
  resolve(): void;
  reject(error: unknown): void;
}

/** The storage of a database that several processes share. One loop does all of its talking to the ledger. */
export class SharedStore implements Store {
  private readonly work: Work;
  private readonly chores: Chores;
  private readonly ticker: ReturnType<typeof setInterval>;
  private loop: Promise<void> | undefined;
  private mayBeBehind = false;
  private isSweepDue = true;
  private readonly refreshing: Waiter[] = [];
  private readonly idling: Waiter[] = [];
  /** Set once the database cannot go on. */
  private failure: unknown;
  private isInTrouble = false;
  private isClosing = false;

  constructor(
    private readonly replica: Replica,
    private readonly ledger: Ledger,
  ) {
    const { engine } = replica;
    this.work = new Work(replica, ledger);
    this.chores = new Chores(replica, ledger, () => this.wake());
    engine.tableSet.refusal = engine.settings.readOnly ? readOnly : commitRequired;
    ledger.listen(() => {
      this.mayBeBehind = true;
      this.wake();
    });
    this.ticker = setInterval(() => {
      this.mayBeBehind = this.isSweepDue = true;
      this.wake();
    }, TICK);
  }

  get retriedCommits(): number {
    return this.replica.retriedCommits;
  }

  commit<T>(work: () => T): Promise<T> {
    const { replica } = this;
    if (replica.running) return nestedCommit(replica, work);
    if (this.failure) throw this.failure;
    if (!this.isWriter) return Promise.resolve(replica.engine.transactions.run(work));
    return new Promise((resolve, reject) => {
      this.work.add({ work, resolve, reject });
      this.wake();
    });
  }

  stored(): Promise<void> {
    return this.wait(this.idling);
  }

  refresh(): Promise<void> {
    return this.wait(this.refreshing);
  }

  subscriptionsChanged(): void {
    this.chores.mustRegister = true;
    this.wake();
  }

  forget(ruleset: string): boolean {
    const { rulebook, engine } = this.replica;
    if (!rulebook.has(ruleset) || engine.subscriptions.all().some((rule) => rule.ruleset.name === ruleset))
      return false;
    this.chores.unsubscribed.add(ruleset);
    this.subscriptionsChanged();
    return true;
  }

  /** Makes this process's rules known, before the application can commit. */
  async start(): Promise<void> {
    if (this.isWriter) await this.chores.doThoseDue();
    // The loop's first turn comes after `open` has started the engine.
    this.wake();
  }

  async close(): Promise<void> {
    this.isClosing = true;
    clearInterval(this.ticker);
    await this.ledger.close();
    await this.loop;
  }

  private get isWriter(): boolean {
    return !this.replica.engine.settings.readOnly;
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
      this.isInTrouble = false;
      if (this.chores.performing === 0 && !this.work.awaitsOthers) {
        for (const { resolve } of this.idling.splice(0)) resolve();
      }
    } catch (error) {
      this.fail(error);
    } finally {
      this.loop = undefined;
    }
  }

  private get hasNextStep(): boolean {
    const { chores, work } = this;
    if (this.isClosing) return false;
    if (this.mayBeBehind || this.refreshing.length > 0) return true;
    return this.isWriter && (this.isSweepDue || chores.areDue || chores.mayClaim || work.isDue);
  }

  private async step(): Promise<void> {
    const { replica, chores, work, refreshing } = this;
    if (this.mayBeBehind || refreshing.length > 0) {
      const { length } = refreshing;
      this.mayBeBehind = false;
      await this.ledger.catchUp((news) => replica.whenFree(() => replica.follow(news)));
      for (const { resolve } of refreshing.splice(0, length)) resolve();
    }
    if (!this.isWriter) return;
    await chores.doThoseDue();
    const isSweeping = this.isSweepDue;
    this.isSweepDue = false;
    if (isSweeping) await chores.sweep();
    if (chores.mayClaim && (isSweeping || !work.hasReadyFiring)) await chores.claim();
    if (work.isDue) await work.runBatch();
    // A busy database is never idle, but this process is once it has nothing of its own left.
    const isIdle =
      !work.isDue && !work.awaitsOthers && !chores.areDue && !chores.mayClaim && chores.performing === 0;
    if (isIdle && this.mayBeBehind) for (const { resolve } of this.idling.splice(0)) resolve();
  }

  /** A server that cannot be reached is tried again at each tick. Anything else is final. */
  private fail(error: unknown): void {
    const { tableSet, timers, log } = this.replica.engine;
    if (!this.isClosing && !this.isInTrouble) log.error((error as Error).message);
    this.isInTrouble = true;
    this.work.fail(error);
    for (const { reject } of [...this.idling.splice(0), ...this.refreshing.splice(0)]) reject(error);
    if ((error as RulewrightError).code === "store_failed") return;
    this.failure = error;
    tableSet.refusal = () => error as RulewrightError;
    timers?.halt();
    clearInterval(this.ticker);
    // Its presence would keep the other processes from taking its firings over.
    void this.ledger.close();
  }

  /** Every process that has the rule tries, and conflicts see to it that one of them succeeds. */
  readonly fireTimes = async (heap: TimeHeap, until: number): Promise<void> => {
    const { table } = heap;
    const uses = heap.upTo(until, MOST_TIMES_AT_ONCE).map(async (slot) =>
      this.commit(() => {
        table.tableSet.reads?.row(table, slot);
        if (heap.pendingTime(slot) <= until) heap.use(slot);
      }),
    );
    await Promise.allSettled(uses);
    // The times stay due, and `idle` must not go on trying for ever.
    if (this.isInTrouble) await this.wait(this.refreshing);
  };
}

function commitRequired(): RulewrightError {
  return new RulewrightError(
    "commit_required",
    "A shared database is written only in await db.commit(() => { ... }), since other processes have to agree.",
  );
}

function readOnly(): RulewrightError {
  return new RulewrightError(
    "read_only",
    "The shared database was opened with readOnly, so it takes no writes.",
  );
}
