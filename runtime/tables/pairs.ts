// A many-to-many is a hidden table with a row for each pair, which is a child of both of its rows. So it is stored,
// shared and rolled back as any rows are.

import { NONE, type Slot, widen } from "./arrays.js";
import { KeyTable } from "./key-table.js";
import type { ChangeListener } from "./listeners.js";
import type { Link } from "./relationship.js";
import type { Table } from "./table.js";

/** Makes the two links that lead to a table of pairs the ends of a many-to-many. */
export function joinEnds(table: Table): void {
  const index = new PairIndex(table);
  table.links.forEach(({ relationship, inverse }, side) => {
    relationship.listeners.push(index);
    inverse.pairs = new Pairs(index, inverse, side);
  });
}

/** Finds a pair by its two rows. It holds the pairs that have both of their links. */
class PairIndex implements ChangeListener {
  readonly keys: KeyTable;
  /** For each side, the row of each pair. A pair that the open transaction has removed is still here. */
  readonly rows = [new Int32Array(0), new Int32Array(0)];

  constructor(readonly table: Table) {
    this.keys = new KeyTable(
      table,
      [0, 1].map((side) => ({ get: (pair) => this.rows[side][pair] })),
    );
  }

  before(pair: Slot): void {
    if (this.isComplete(pair)) this.keys.delete(pair);
  }

  after(pair: Slot): void {
    if (!this.isComplete(pair)) return;
    const { rows, table } = this;
    for (let side = 0; side < 2; side++) {
      if (pair >= rows[side].length) rows[side] = widen(rows[side], table.capacity);
      rows[side][pair] = table.links[side].first(pair);
    }
    this.keys.add(pair);
  }

  private isComplete(pair: Slot): boolean {
    const [first, second] = this.table.links;
    return first.first(pair) !== NONE && second.first(pair) !== NONE;
  }
}

/** The pairs as one end sees them. `slot` is a row of that end, and `other` one of the far end. */
export class Pairs {
  /** From a pair to its row at the far end. */
  readonly onward: Link;

  constructor(
    private readonly index: PairIndex,
    private readonly link: Link,
    private readonly side: number,
  ) {
    this.onward = index.table.links[1 - side];
  }

  /** It also answers for a pair that the open transaction has removed. */
  otherOf(pair: Slot): Slot {
    return this.index.rows[1 - this.side][pair];
  }

  /** The oldest pair of the two rows, or `NONE`. Only a damaged store has two. */
  find(slot: Slot, other: Slot): Slot {
    this.link.table.tableSet.reads?.children(this.link.relationship, slot);
    return this.index.keys.find(this.side === 0 ? [slot, other] : [other, slot]);
  }

  connect(slot: Slot, other: Slot): void {
    if (this.find(slot, other) !== NONE) return;
    const { table } = this.index;
    const pair = table.allocate();
    table.insert(pair, table.tableSet.nextId++);
    this.link.relationship.move(pair, slot);
    this.onward.relationship.move(pair, other);
  }

  disconnect(slot: Slot, other: Slot): void {
    const pair = this.find(slot, other);
    if (pair !== NONE) this.index.table.remove(pair);
  }

  clear(slot: Slot): void {
    for (let pair; (pair = this.link.first(slot)) !== NONE;) this.index.table.remove(pair);
  }
}
