import { NONE, type Slot } from "./arrays.js";
import { Column } from "./column.js";
import { type UndoLog, LINEAR_SCAN_LIMIT, type Part } from "./undo-log.js";
import type { Pairs } from "./pairs.js";
import type { Link } from "./relationship.js";
import type { Removal, Table } from "./table.js";
import { same, type Value } from "./values.js";

const INITIAL_CAPACITY = 1024;
/** No entry follows another as entry 0. */
const END = 0;

type Lists = readonly [firsts: Int32Array, nexts: Int32Array];
const PLAIN: Lists = [
  Int32Array.from({ length: LINEAR_SCAN_LIMIT }, (_, i) => i),
  new Int32Array(LINEAR_SCAN_LIMIT),
];

/**
 * Reads the undo log row by row, to find a transaction's net effect. A change is a row that was touched,
 * numbered from 0 in the order of first touch. It is valid until the undo log is next written or cleared.
 */
export class Changes {
  count = 0;
  /** Whether each change is the one entry of its own number. Most commits are so. */
  isPlain = false;
  private scratch = listsFor(INITIAL_CAPACITY);
  /** Each change's first undo log entry. */
  private firsts = this.scratch[0];
  /** For each entry, the next one about the same row. */
  private nexts = this.scratch[1];
  private readonly found: Part[] = [];

  constructor(private readonly undoLog: UndoLog) {}

  /** Groups the entries from `start` on. */
  collect(start: number): void {
    const { undoLog } = this;
    if (start > 0 || !undoLog.isPlain()) return this.group(start);
    this.count = undoLog.length;
    if (this.isPlain === false) this.use(PLAIN);
  }

  private use(lists: Lists): void {
    this.firsts = lists[0];
    this.nexts = lists[1];
    this.isPlain = lists === PLAIN;
  }

  private group(start: number): void {
    const { undoLog } = this;
    const end = undoLog.length;
    if (end > this.scratch[0].length) this.scratch = listsFor(end);
    this.use(this.scratch);
    const { firsts, nexts } = this;
    let count = 0;
    for (let entry = start; entry < end; entry++) {
      const table = undoLog.table(entry);
      if (table === undefined) continue;
      nexts[entry] = END;
      const slot = undoLog.slot(entry);
      // Marks are never cleared. One counts only if the entry it names is about this very row.
      const last = table.marks[slot];
      table.marks[slot] = entry;
      if (last >= start && last < entry && undoLog.slot(last) === slot && undoLog.table(last) === table) {
        nexts[last] = entry;
      } else {
        firsts[count++] = entry;
      }
    }
    this.count = count;
  }

  /** Gives back the memory that a very large transaction took. */
  trim(): void {
    if (this.isPlain === false && this.nexts.length > INITIAL_CAPACITY * 32)
      this.use((this.scratch = listsFor(INITIAL_CAPACITY)));
  }

  table(change: number): Table {
    return this.undoLog.table(this.firsts[change])!;
  }

  slot(change: number): Slot {
    return this.undoLog.slot(this.firsts[change]);
  }

  isNew(change: number): boolean {
    return this.undoLog.part(this.firsts[change]) === this.table(change).insertion.id;
  }

  isRemoved(change: number): boolean {
    return this.table(change).rows[this.slot(change)] === undefined;
  }

  /** The id of the part that changed, if the row has only one entry, which cannot cancel out. Else -1. */
  solePart(change: number): number {
    const entry = this.firsts[change];
    return this.nexts[entry] === END ? this.undoLog.part(entry) : -1;
  }

  /**
   * What differs from before: the table's `insertion` or `removal`, or some columns and links, or nothing.
   * The next call reuses the array.
   */
  parts(change: number): readonly Part[] {
    const { found } = this;
    const table = this.table(change);
    const [isNew, isRemoved] = [this.isNew(change), this.isRemoved(change)];
    found.length = 0;
    if (isNew !== isRemoved) found.push(isNew ? table.insertion : table.removal);
    if (isNew || isRemoved) return found;

    const seen: Part[] = [];
    let entry = this.firsts[change];
    do {
      const part = this.undoLog.parts[this.undoLog.part(entry)];
      if (seen.includes(part)) continue;
      seen.push(part);
      if (this.differs(part, entry)) found.push(part);
    } while ((entry = this.nexts[entry]) !== END);
    return found;
  }

  /** A field's value before the transaction. */
  before(change: number, column: Column): Value {
    const entry = this.firstEntry(change, column);
    return entry < 0 ? column.get(this.slot(change)) : column.overwritten(entry);
  }

  /** The row that a to-one link led to before the transaction, or `NONE`. */
  linkedBefore(change: number, link: Link): Slot {
    const { undoLog } = this;
    let entry = this.firstEntry(change, link);
    if (entry < 0) return link.first(this.slot(change));
    if (!link.isParent) return undoLog.a(entry);
    // A child that leaves without having come in this transaction was there before it.
    const arrived = new Set<Slot>();
    do {
      if (undoLog.part(entry) !== link.id) continue;
      if (undoLog.b(entry) === 0) arrived.add(undoLog.a(entry));
      else if (!arrived.has(undoLog.a(entry))) return undoLog.a(entry);
    } while ((entry = this.nexts[entry]) !== END);
    return NONE;
  }

  removal(change: number): Removal {
    return this.undoLog.object(this.firstEntry(change, this.table(change).removal));
  }

  /** The row's first undo log entry for `part`, or -1. */
  firstEntry(change: number, part: Part): number {
    let entry = this.firsts[change];
    do if (this.undoLog.part(entry) === part.id) return entry;
    while ((entry = this.nexts[entry]) !== END);
    return -1;
  }

  /** @param entry the row's first for this part */
  private differs(part: Part, entry: number): boolean {
    const { undoLog } = this;
    const slot = undoLog.slot(entry);
    if (part instanceof Column) return !same(part.overwritten(entry), part.get(slot));
    const { isParent, relationship, pairs } = part as Link;
    if (pairs) return this.pairsDiffer(part, pairs, entry);
    if (!isParent) return undoLog.a(entry) !== relationship.parents[slot];

    // A child's first entry tells whether it belonged to this parent before.
    const seen = new Set<Slot>();
    do {
      const child = undoLog.a(entry);
      if (undoLog.part(entry) !== part.id || seen.has(child)) continue;
      seen.add(child);
      if ((undoLog.b(entry) === 1) !== (relationship.parents[child] === slot)) return true;
    } while ((entry = this.nexts[entry]) !== END);
    return false;
  }

  /** Two rows that are disconnected and connected again get a new pair, which is no change to either of them. */
  private pairsDiffer(link: Part, pairs: Pairs, entry: number): boolean {
    const { undoLog } = this;
    const changed = new Set<Slot>();
    do {
      if (undoLog.part(entry) !== link.id) continue;
      const other = pairs.otherOf(undoLog.a(entry));
      if (!changed.delete(other)) changed.add(other);
    } while ((entry = this.nexts[entry]) !== END);
    return changed.size > 0;
  }
}

function listsFor(entries: number): Lists {
  return [new Int32Array(entries * 2), new Int32Array(entries * 2)];
}
