// Live loops. Each cursor remembers the stamp of the row it gave last, and next gives the first row with a
// higher one. So rows added during a loop are visited, and removals make it skip none and repeat none.

import { NONE, type Slot } from "../tables/arrays.js";
import type { SlotLists } from "../tables/slot-lists.js";
import type { Index } from "../tables/table-index.js";
import { ALL, type Table } from "../tables/table.js";
import { current } from "./derived.js";
import type { Handle } from "./handle.js";

export abstract class Cursor implements IterableIterator<object> {
  abstract readonly table: Table;

  /** The next row's slot, or `NONE` at the end. */
  abstract advance(): Slot;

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

  protected standOn(slot: Slot): void {
    this.slot = slot;
    this.stamp = this.lists.stamps[slot];
  }
}

/** It is no method, so that a cursor is passed nowhere and V8 can keep it in registers. */
function resume(lists: SlotLists, owner: Slot, parent: Handle | undefined, stamp: number, near: Slot): Slot {
  return parent?.$cells.$live === false ? NONE : lists.after(owner, stamp, near);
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

/** The rows whose indexed fields have a key. The key is asked for at each step; with none, any row will do. */
export class KeyCursor extends ListCursor {
  constructor(
    private readonly index: Index,
    private readonly key: () => readonly unknown[] | undefined,
  ) {
    super(index.table, index.table.order, ALL);
  }

  override advance(): Slot {
    const key = this.key();
    // An index holds no nulls.
    const slot = key && key[0] !== null ? this.index.find(key, this.stamp) : this.scan(key !== undefined);
    if (slot !== NONE) this.standOn(slot);
    return slot;
  }

  private scan(wantsNull: boolean): Slot {
    this.table.tableSet.reads?.lookup(this.index, undefined);
    let slot;
    do slot = super.advance();
    while (wantsNull && slot !== NONE && current(this.index.columns[0], slot) !== null);
    return slot;
  }
}

/**
 * Goes through the rows that a range of an index held when the loop began, oldest first. Once another row
 * may have entered the range, it gives every remaining row of the table instead: the caller filters anyway.
 */
export class RangeCursor extends ListCursor {
  private readonly ids: number[];
  private position = 0;
  private additions: number;
  private isScanning = false;

  constructor(
    private readonly index: Index,
    private readonly candidates: Slot[],
  ) {
    super(index.table, index.table.order, ALL);
    const { table } = index;
    this.ids = candidates.sort((a, b) => table.idAt(a) - table.idAt(b)).map((slot) => table.idAt(slot));
    this.additions = index.additions;
  }

  override advance(): Slot {
    const { index, candidates, table } = this;
    index.refresh();
    const isOwnWrite = index.lastAdded === this.slot && table.idAt(this.slot) === this.stamp;
    if (index.additions === this.additions + 1 && isOwnWrite) this.additions++;
    this.isScanning ||= index.additions !== this.additions;
    if (this.isScanning) return super.advance();

    while (this.position < candidates.length) {
      const slot = candidates[this.position];
      if (table.order.stamps[slot] !== this.ids[this.position++]) continue;
      this.standOn(slot);
      return slot;
    }
    return NONE;
  }
}
