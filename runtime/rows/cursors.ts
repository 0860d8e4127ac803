// Live loops. Each cursor remembers the stamp of the row it gave last, and next gives the first row with a
// higher one. So rows added during a loop are visited, and removals make it skip none and repeat none.

import { NONE, type Slot } from "../tables/arrays.js";
import type { SlotLists } from "../tables/slot-lists.js";
import type { Table } from "../tables/table.js";
import type { Handle } from "./handle.js";

export abstract class Cursor implements IterableIterator<object> {
  abstract readonly table: Table;

  /** The next row's slot, or `NONE` at the end. */
  abstract advance(): Slot;

  /** Says that rows up to this stamp are not wanted. A cursor that cannot jump there may still give them. */
  resumeAfter?(stamp: number): void;

  next(): IteratorResult<object> {
    const slot = this.advance();
    // One literal for both outcomes lets V8 do without the object.
    return { value: this.table.rows[slot], done: slot === NONE } as IteratorResult<object>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** Walks the rows of a table, or the children of one parent. */
export class ListCursor extends Cursor {
  protected slot: Slot = NONE;
  protected stamp = 0;
  /** The latest row that was still there when the loop left it. */
  private kept: Slot = NONE;
  private keptStamp = 0;

  /** @param parent the row that owns the list, since its slot may pass to another during the loop */
  constructor(
    readonly table: Table,
    readonly lists: SlotLists,
    private readonly owner: Slot,
    private readonly parent?: Handle,
  ) {
    super();
  }

  advance(): Slot {
    const { lists, slot: current } = this;
    let slot: Slot;
    if (current === NONE) {
      slot = lists.firsts[this.owner];
    } else if (lists.stamps[current] === this.stamp) {
      this.kept = current;
      this.keptStamp = this.stamp;
      slot = lists.next[current];
    } else {
      slot = resume(
        lists,
        this.owner,
        this.parent,
        this.stamp,
        lists.stamps[this.kept] === this.keptStamp ? this.kept : NONE,
      );
    }
    if (slot !== NONE) this.standOn(slot);
    return slot;
  }

  override resumeAfter(stamp: number): void {
    const slot = this.lists === this.table.order ? this.table.slotOf(stamp) : NONE;
    if (slot !== NONE) this.standOn(slot);
  }

  protected standOn(slot: Slot): void {
    this.slot = slot;
    this.stamp = this.lists.stamps[slot];
  }
}

/** It is no method, so that a cursor is passed nowhere and V8 can keep it in registers. */
function resume(lists: SlotLists, owner: Slot, parent: Handle | undefined, stamp: number, near: Slot): Slot {
  return parent?.$cells.$live === false ? NONE : lists.after(owner, stamp, near);
}

/** Walks a list from its end. Rows that are added meanwhile lie behind it. */
export class BackwardCursor extends Cursor {
  private slot: Slot = NONE;
  private stamp = Infinity;

  constructor(
    readonly table: Table,
    private readonly lists: SlotLists,
    private readonly owner: Slot,
  ) {
    super();
  }

  advance(): Slot {
    const { previous, stamps, lasts } = this.lists;
    let slot = stamps[this.slot] === this.stamp ? previous[this.slot] : (lasts[this.owner] ?? NONE);
    while (slot !== NONE && stamps[slot] >= this.stamp) slot = previous[slot];
    this.slot = slot;
    this.stamp = slot === NONE ? -Infinity : stamps[slot];
    return slot;
  }

  override resumeAfter(stamp: number): void {
    this.slot = this.lists === this.table.order ? this.table.slotOf(stamp) : NONE;
    this.stamp = stamp;
  }
}

/** Gives rows that were chosen beforehand, but for those that have been removed since. */
export class FixedCursor extends Cursor {
  private readonly rows: Handle[];
  private position = 0;

  constructor(
    readonly table: Table,
    slots: readonly Slot[],
  ) {
    super();
    this.rows = slots.map((slot) => table.rows[slot] as Handle);
  }

  advance(): Slot {
    while (this.position < this.rows.length) {
      const row = this.rows[this.position++];
      if (row.$cells.$live) return row.$slot;
    }
    return NONE;
  }
}

export class FilterCursor extends Cursor {
  readonly table: Table;

  constructor(
    private readonly source: Cursor,
    private readonly test: (slot: Slot) => unknown,
  ) {
    super();
    this.table = source.table;
  }

  advance(): Slot {
    for (let slot; (slot = this.source.advance()) !== NONE;) {
      const row = this.table.rows[slot];
      // The test may be the application's, and may remove the row.
      if (this.test(slot) && this.table.rows[slot] === row) return slot;
    }
    return NONE;
  }
}
