// Live loops over the rows that an index finds. They give them in the order that a scan would.

import { NONE, type Slot } from "../tables/arrays.js";
import type { Index } from "../tables/table-index.js";
import { ALL } from "../tables/table.js";
import { ListCursor } from "./cursors.js";
import { current } from "./derived.js";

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

  override resumeAfter(stamp: number): void {
    this.stamp = stamp;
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
 * Goes through the rows that an index offered when the loop began, oldest first. Once another row
 * may have joined them, it gives every remaining row of the table instead: the caller filters anyway.
 */
export class CandidateCursor extends ListCursor {
  private readonly candidates: readonly Slot[];
  private readonly ids: number[];
  private position = 0;
  private additions: number;
  private isScanning = false;

  constructor(
    private readonly index: Index,
    candidates: readonly Slot[],
  ) {
    super(index.table, index.table.order, ALL);
    const { table } = index;
    const isInOrder = candidates.every(
      (slot, i) => i === 0 || table.idAt(candidates[i - 1]) < table.idAt(slot),
    );
    this.candidates = isInOrder ? candidates : candidates.toSorted((a, b) => table.idAt(a) - table.idAt(b));
    this.ids = this.candidates.map((slot) => table.idAt(slot));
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
