import { type Slot, widen } from "../../tables/arrays.js";

const INITIAL_CAPACITY = 16;

/** A set of rows of one table, in the order they were added. It takes one bit for each row that is not in it. */
export class SlotSet {
  /** How much of `list` is in use. A row that was deleted stays in the list, so test each with `has`. */
  length = 0;
  list = new Int32Array(INITIAL_CAPACITY);
  private bits = new Int32Array(0);

  has(slot: Slot): boolean {
    return slot >>> 5 < this.bits.length && (this.bits[slot >>> 5] & (1 << slot)) !== 0;
  }

  add(slot: Slot): void {
    const word = slot >>> 5;
    if (word >= this.bits.length) this.bits = widen(this.bits, word + (word >>> 1) + 1);
    const { bits } = this;
    if ((bits[word] & (1 << slot)) !== 0) return;
    bits[word] |= 1 << slot;
    if (this.length === this.list.length) this.list = widen(this.list, this.length * 2);
    this.list[this.length++] = slot;
  }

  delete(slot: Slot): void {
    this.bits[slot >>> 5] &= ~(1 << slot);
  }

  clear(): void {
    const { bits, list, length } = this;
    for (let i = 0; i < length; i++) bits[list[i] >>> 5] = 0;
    this.length = 0;
    if (length > INITIAL_CAPACITY * 64) this.list = new Int32Array(INITIAL_CAPACITY);
  }
}
