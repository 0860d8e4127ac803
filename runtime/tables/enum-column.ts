import { type Slot, widen } from "./arrays.js";
import { Column } from "./column.js";
import type { Value } from "./values.js";

/** Holds each value as a number, which takes one byte unless the enum has more than 256. */
export class EnumColumn extends Column {
  /** The blank comes first, so that a zero-filled array holds blanks. */
  private readonly choices: readonly Value[] = [
    ...(this.field.optional ? [null] : []),
    ...this.field.values!,
  ];
  private readonly codesByValue = new Map(this.choices.map((value, code) => [value, code]));
  private codes = this.choices.length <= 256 ? new Uint8Array(0) : new Int32Array(0);

  get(slot: Slot): Value {
    return this.choices[this.codes[slot]];
  }

  put(slot: Slot, value: Value): void {
    this.codes[slot] = this.codesByValue.get(value)!;
  }

  grow(capacity: number): void {
    this.codes = widen(this.codes, capacity);
  }

  overwritten(entry: number): Value {
    return this.choices[this.undoLog.number(entry)];
  }

  protected remember(slot: Slot): void {
    this.undoLog.recordNumber(this.id, slot, this.codes[slot]);
  }
}
