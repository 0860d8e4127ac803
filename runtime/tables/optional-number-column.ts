import { type Slot, widen } from "./arrays.js";
import { Column } from "./column.js";
import type { Value } from "./values.js";

/** An optional number of a type that has no NaN, which can therefore stand for null. */
export class OptionalNumberColumn extends Column {
  private numbers = new Float64Array(0);

  get(slot: Slot): number | null {
    return orNull(this.numbers[slot]);
  }

  put(slot: Slot, value: Value): void {
    this.numbers[slot] = (value as number | null) ?? NaN;
  }

  grow(capacity: number): void {
    this.numbers = widen(this.numbers, capacity).fill(NaN, this.numbers.length);
  }

  overwritten(entry: number): number | null {
    return orNull(this.undoLog.number(entry));
  }

  protected remember(slot: Slot): void {
    this.undoLog.recordNumber(this.id, slot, this.numbers[slot]);
  }
}

function orNull(number: number): number | null {
  return number === number ? number : null;
}
