import type { CommitObserver, RuleHost } from "./host.js";
import type { Changes } from "../tables/changes.js";
import type { Column } from "../tables/column.js";
import { type Clock, systemClock } from "../api/clock.js";
import { TimeHeap } from "./time-heap.js";
import type { Subscription } from "./subscription.js";
import { UsedTimes, usedTimesColumn } from "./used-times.js";
import { nextTurn, SLICE } from "../common/yield.js";

/** A time in seconds, up to the year 4970, falls before this when it is read as milliseconds. */
const EARLIEST_LIKELY_TIME = Date.UTC(1973, 0);

/** Marks the first time of a heap as used, and may go on with those up to `until`. */
export type FireTimes = (heap: TimeHeap, until: number) => Promise<unknown>;

/**
 * Fires `on_time`, and a `when` whose condition has held long enough. When a time is due, a transaction of ours marks it as used, and that commit fires the
 * rules like any other. So a time is stored, rolled back and shared between processes with its row.
 */
export class Timers implements CommitObserver {
  /** A subscription reaches it through its rule, so that it stays out of bundles without `on_time`. */
  static readonly column = usedTimesColumn;

  private readonly clock: Clock;
  private heaps = new Map<Column, TimeHeap>();
  private readonly warned = new Set<Column>();
  private alarm: { time: number; cancel: () => void } | undefined;
  /** Firing that has to end before more can start. */
  private firing: Promise<unknown> | undefined;
  private isBusy = false;
  /** Times after this never fire. */
  private horizon = Infinity;

  /** @param fireTimes a shared database has its own way to fire times */
  constructor(
    private readonly host: RuleHost,
    private readonly fireTimes: FireTimes | undefined,
  ) {
    this.clock = host.settings.clock;
  }

  get isDue(): boolean {
    return this.heaps.size > 0 && this.nextTime() <= this.clock.now();
  }

  /** Follows the fields that the subscribed rules watch. */
  update(): void {
    const { subscriptions, settings, observers, transactions } = this.host;
    // The heaps are built from the rows, which must not hold anything that may yet be rolled back.
    if (transactions.depth > 0) return queueMicrotask(() => this.update());
    const rules = subscriptions.active.filter(({ rule }) => rule.Timers && !settings.readOnly);
    const watchers = new Map<Column, Subscription[]>();
    for (const subscription of rules) {
      const { rule, table } = subscription;
      const columns =
        rule.trigger === "when"
          ? [subscription.state("due")]
          : rule.fields!.map((name) => table.column(name));
      for (const column of columns) {
        watchers.set(column, [...(watchers.get(column) ?? []), subscription]);
      }
    }
    this.heaps = new Map([...watchers].map(([column, rules]) => [column, this.heapFor(column, rules)]));
    if (watchers.size > 0 && !observers.includes(this)) observers.push(this);
    this.arm();
  }

  committed(changes: Changes): void {
    for (const heap of this.heaps.values()) {
      for (let change = 0; change < changes.count; change++) {
        if (changes.table(change) === heap.table) heap.update(changes.slot(change));
      }
    }
    this.arm();
  }

  /** Fires every time that is due. */
  async catchUp(): Promise<void> {
    await undefined;
    while (this.isDue) {
      this.fireDue();
      await (this.firing ?? (this.isDue ? nextTurn() : undefined));
    }
  }

  /** Fires what is due now, and nothing later. */
  async stop(): Promise<void> {
    this.horizon = Math.min(this.horizon, this.clock.now());
    await this.catchUp();
    this.halt();
  }

  halt(): void {
    this.horizon = -Infinity;
    this.alarm?.cancel();
    this.alarm = undefined;
  }

  private heapFor(column: Column, rules: readonly Subscription[]): TimeHeap {
    const heap = this.heaps.get(column);
    if (heap?.isFor(rules)) return heap;
    const renames = Object.entries(this.host.settings.migrate.rules ?? {});
    const usedTimes = rules.map((rule) => {
      const { name } = rule.ruleset;
      const formerNames = renames.flatMap(([from, to]) => (to === name ? [from] : []));
      return new UsedTimes(rule, column.isField ? column.name : "", [name, ...formerNames]);
    });
    return new TimeHeap(column, usedTimes);
  }

  private fireDue(): void {
    const { transactions, tableSet } = this.host;
    const { fireTimes } = this;
    if (tableSet.refusal && !fireTimes) this.horizon = -Infinity;
    if (this.isBusy || transactions.depth > 0) return;
    this.isBusy = true;
    try {
      const end = performance.now() + SLICE;
      while (!this.firing && this.isDue && performance.now() < end) {
        const heap = this.soonest()!;
        if (heap.firstTime < EARLIEST_LIKELY_TIME) this.warnOfSeconds(heap);
        if (!fireTimes) transactions.run(() => heap.use(heap.first));
        this.firing = fireTimes?.(heap, this.turnEnd(heap))?.finally(() => {
          this.firing = undefined;
          this.arm();
        });
        // A failure reaches the log, and whoever waits in `catchUp`.
        this.firing?.catch(() => {});
      }
    } finally {
      this.isBusy = false;
    }
    this.arm();
  }

  /** Warns once for each field. A test's own clock may well start at 0. */
  private warnOfSeconds({ table, column, firstTime }: TimeHeap): void {
    if (this.clock !== systemClock || this.warned.has(column)) return;
    this.warned.add(column);
    this.host.log.warn(
      `${table.name}.${column.name} holds ${firstTime}, a time before 1973, so on_time fires at once. It counts milliseconds since 1970: if the field holds seconds, multiply them by 1000.`,
    );
  }

  private arm(): void {
    if (this.isBusy || this.firing) return;
    const time = this.nextTime();
    if (time === (this.alarm?.time ?? Infinity)) return;
    this.alarm?.cancel();
    this.alarm = time === Infinity ? undefined : { time, cancel: this.clock.at(time, () => this.wake()) };
  }

  private wake(): void {
    this.alarm = undefined;
    if (this.host.transactions.depth > 0) queueMicrotask(() => this.fireDue());
    else this.fireDue();
  }

  /** Up to when the times of the soonest heap are due, and ahead of all others. */
  private turnEnd(soonest: TimeHeap): number {
    let end = Math.min(this.clock.now(), this.horizon);
    for (const heap of this.heaps.values()) if (heap !== soonest) end = Math.min(end, heap.firstTime);
    return end;
  }

  private nextTime(): number {
    const time = this.soonest()?.firstTime ?? Infinity;
    return time <= this.horizon ? time : Infinity;
  }

  private soonest(): TimeHeap | undefined {
    let soonest: TimeHeap | undefined;
    for (const heap of this.heaps.values())
      if (!soonest || heap.firstTime < soonest.firstTime) soonest = heap;
    return soonest;
  }
}
