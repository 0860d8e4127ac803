import type { Slot } from "../../tables/arrays.js";
import type { Value } from "../../tables/values.js";
import type { DirtyRows } from "./dirty.js";
import type { Log } from "./log.js";

/** The log may weigh twice what the rows do, and this much more. */
const SLACK = 1 << 20;
/** The least that a write adds to a sweep. */
const STRIDE = 32 * 1024;

interface Sweep {
  /** The next record, and the log's weight, when it began. */
  readonly record: number;
  readonly weight: number;
  table: number;
  slot: Slot;
}

/**
 * Keeps the log in proportion to the rows. A sweep writes every row again, a few with each commit so that
 * none is held up for long. Once it is through, the records from before it began are dropped.
 */
export class Sweeper {
  private sweep: Sweep | undefined;
  /** Weighing takes a pass over the rows, so it waits until enough has been written or removed. */
  private churn = 0;
  private isFirst = true;

  constructor(private readonly tables: readonly DirtyRows[]) {}

  get isUnderWay(): boolean {
    return this.sweep !== undefined;
  }

  /** Writes the dirty rows, and this commit's share of the sweep, or with `finish` all that is left of it. */
  write(log: Log, finish: boolean): void {
    const { head } = log;
    const before = head.weight;
    for (const rows of this.tables) {
      const { removed, table } = rows;
      if (removed.length > 0) this.churn += (before * removed.length) / (removed.length + table.size);
      rows.write(log);
    }
    const written = head.weight - before;
    this.churn += written;
    if (!this.sweep && this.isDue(log))
      this.sweep = { record: head.rows[1], weight: head.weight, table: 0, slot: 1 };
    // A process that is killed often would never get through a sweep in steps.
    const budget = finish || this.isFirst ? Infinity : STRIDE + 2 * written;
    this.isFirst = false;
    if (!this.sweep) return;

    const isThrough = this.advance(log, this.sweep, budget);
    for (const rows of this.tables) rows.write(log);
    if (!isThrough) return;
    log.drop("rows", this.sweep.record);
    head.weight -= this.sweep.weight;
    this.sweep = undefined;
  }

  private isDue(log: Log): boolean {
    const { weight } = log.head;
    if (weight < SLACK || (this.churn < weight / 4 && !this.isFirst)) return false;
    this.churn = 0;
    let live = 0;
    for (const rows of this.tables) {
      const weigh = weigher(log, rows);
      for (let slot = 1; slot < rows.table.capacity; slot++) live += weigh(slot);
    }
    return weight > 2 * live + SLACK;
  }

  /** Marks more rows as dirty. Tells whether that was the last of them. */
  private advance(log: Log, sweep: Sweep, budget: number): boolean {
    for (; sweep.table < this.tables.length; sweep.table++, sweep.slot = 1) {
      const rows = this.tables[sweep.table];
      const weigh = weigher(log, rows);
      for (; sweep.slot < rows.table.capacity; sweep.slot++) {
        if (budget <= 0) return false;
        const weight = weigh(sweep.slot);
        if (weight > 0) rows.mark(sweep.slot);
        budget -= weight;
      }
    }
    return true;
  }
}

/** A slot without a row weighs nothing. */
function weigher(log: Log, { table, position }: DirtyRows): (slot: Slot) => number {
  const scale = log.scale(position);
  const valueOf = (field: number, slot: Slot): Value => table.columns[field].get(slot);
  return (slot) => (table.rows[slot] === undefined ? 0 : scale.weigh(valueOf, slot));
}
