import type { Slot } from "../../tables/arrays.js";
import type { Value } from "../../tables/values.js";
import type { DirtyRows } from "./dirty-rows.js";
import type { RecordLog } from "./record-log.js";

/** The log may grow to twice the size of the live rows, plus this many bytes. */
const SLACK = 1 << 20;
/** Each write advances a compaction by at least this many bytes. */
const MIN_STEP = 32 * 1024;

interface Compaction {
  /** The number of the next record, and the size of the log, when the compaction began. */
  readonly record: number;
  readonly weight: number;
  table: number;
  slot: Slot;
}

/**
 * Keeps the log in proportion to the rows. A compaction writes every row again, a few with each commit so
 * that none is held up for long. Once it is complete, the records from before it began are dropped.
 */
export class LogCompactor {
  private compaction: Compaction | undefined;
  /** Measuring the live rows takes a pass over them all, so it waits until this is a quarter of the log. */
  private bytesChanged = 0;
  private isFirst = true;

  constructor(private readonly tables: readonly DirtyRows[]) {}

  get isInProgress(): boolean {
    return this.compaction !== undefined;
  }

  /** Writes the dirty rows, and this commit's share of the compaction, or with `finish` all that is left of it. */
  write(log: RecordLog, finish: boolean): void {
    const { head } = log;
    const before = head.weight;
    for (const rows of this.tables) {
      const { removed, table } = rows;
      if (removed.length > 0) this.bytesChanged += (before * removed.length) / (removed.length + table.size);
      rows.write(log);
    }
    const written = head.weight - before;
    this.bytesChanged += written;
    if (!this.compaction && this.isDue(log))
      this.compaction = { record: head.rows[1], weight: head.weight, table: 0, slot: 1 };
    // A process that is killed often would never finish a compaction in steps.
    const budget = finish || this.isFirst ? Infinity : MIN_STEP + 2 * written;
    this.isFirst = false;
    if (!this.compaction) return;

    const isComplete = this.advance(log, this.compaction, budget);
    for (const rows of this.tables) rows.write(log);
    if (!isComplete) return;
    log.drop("rows", this.compaction.record);
    head.weight -= this.compaction.weight;
    this.compaction = undefined;
  }

  private isDue(log: RecordLog): boolean {
    const { weight } = log.head;
    if (weight < SLACK || (this.bytesChanged < weight / 4 && !this.isFirst)) return false;
    this.bytesChanged = 0;
    let live = 0;
    for (const rows of this.tables) {
      const estimate = sizeEstimator(log, rows);
      for (let slot = 1; slot < rows.table.capacity; slot++) live += estimate(slot);
    }
    return weight > 2 * live + SLACK;
  }

  /** Marks more rows as dirty. Tells whether that was the last of them. */
  private advance(log: RecordLog, compaction: Compaction, budget: number): boolean {
    for (; compaction.table < this.tables.length; compaction.table++, compaction.slot = 1) {
      const rows = this.tables[compaction.table];
      const estimate = sizeEstimator(log, rows);
      for (; compaction.slot < rows.table.capacity; compaction.slot++) {
        if (budget <= 0) return false;
        const weight = estimate(compaction.slot);
        if (weight > 0) rows.mark(compaction.slot);
        budget -= weight;
      }
    }
    return true;
  }
}

/** An empty slot has size 0. */
function sizeEstimator(log: RecordLog, { table, position }: DirtyRows): (slot: Slot) => number {
  const estimator = log.estimator(position);
  const valueOf = (field: number, slot: Slot): Value => table.columns[field].get(slot);
  return (slot) => (table.rows[slot] === undefined ? 0 : estimator.estimate(valueOf, slot));
}
