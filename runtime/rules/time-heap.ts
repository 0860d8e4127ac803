import { NONE, type Slot, widen } from "../tables/arrays.js";
import type { Column } from "../tables/column.js";
import type { Table } from "../tables/table.js";
import type { Subscription } from "./subscription.js";
import type { UsedTimes } from "./used-times.js";

/** The rows whose time in one field has yet to fire, soonest first. Among equals, the older row is first. */
export class TimeHeap {
  readonly table: Table;
  private size = 0;
  /** A binary heap from position 1. */
  private slots = new Int32Array(16);
  /** By slot: the position in the heap, or 0, and the committed time. */
  private positions = new Int32Array(0);
  private times = new Float64Array(0);

  /** @param used one for each subscribed rule on the field */
  constructor(
    readonly column: Column,
    private readonly used: readonly UsedTimes[],
  ) {
    this.table = column.table;
    for (const slot of this.table.slots()) this.update(slot);
  }

  isFor(rules: readonly Subscription[]): boolean {
    return (
      rules.length === this.used.length && this.used.every(({ subscription }) => rules.includes(subscription))
    );
  }

  get first(): Slot {
    return this.size === 0 ? NONE : this.slots[1];
  }

  get firstTime(): number {
    return this.size === 0 ? Infinity : this.times[this.slots[1]];
  }

  /** The first rows with a time no later than `until`, in order. */
  upTo(until: number, most: number): Slot[] {
    const slots: Slot[] = [];
    while (this.firstTime <= until && slots.length < most) {
      slots.push(this.first);
      this.drop(this.first);
    }
    for (const slot of slots) this.update(slot);
    return slots;
  }

  /** The row's time, if it has one that some rule has not fired for. Else `Infinity`. */
  pendingTime(slot: Slot): number {
    if (this.table.rows[slot] === undefined) return Infinity;
    const time = Number(this.column.get(slot));
    return time && !this.used.every((used) => used.has(slot, time)) ? time : Infinity;
  }

  /** Records that the row's time has fired. These writes are what `on_time` rules are subscribed to. */
  use(slot: Slot): void {
    for (const used of this.used) used.add(slot, Number(this.column.get(slot)));
  }

  /** Adds, moves or drops a row that may have changed. */
  update(slot: Slot): void {
    if (slot >= this.positions.length) {
      this.positions = widen(this.positions, this.table.capacity);
      this.times = widen(this.times, this.table.capacity);
    }
    const time = this.pendingTime(slot);
    if (this.positions[slot] !== 0) {
      if (this.times[slot] === time) return;
      this.drop(slot);
    }
    if (time === Infinity) return;
    this.times[slot] = time;
    if (++this.size === this.slots.length) this.slots = widen(this.slots, this.size * 2);
    this.sift(slot, this.size);
  }

  private drop(slot: Slot): void {
    const last = this.slots[this.size--];
    if (last !== slot) this.sift(last, this.positions[slot]);
    this.positions[slot] = 0;
  }

  /** Puts `slot` in the free place at `position`, or as far up or down from it as it belongs. */
  private sift(slot: Slot, position: number): void {
    const { slots, size } = this;
    for (; position > 1 && this.precedes(slot, slots[position >> 1]); position >>= 1) {
      this.put(slots[position >> 1], position);
    }
    for (let child; (child = position * 2) <= size; position = child) {
      if (child < size && this.precedes(slots[child + 1], slots[child])) child++;
      if (!this.precedes(slots[child], slot)) break;
      this.put(slots[child], position);
    }
    this.put(slot, position);
  }

  private put(slot: Slot, position: number): void {
    this.slots[position] = slot;
    this.positions[slot] = position;
  }

  private precedes(a: Slot, b: Slot): boolean {
    const { times, table } = this;
    return times[a] < times[b] || (times[a] === times[b] && table.idAt(a) < table.idAt(b));
  }
}
