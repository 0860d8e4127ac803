import { type Slot, widenList } from "./arrays.js";
import { Column } from "./column.js";
import type { Value } from "./values.js";

/** Whatever no typed array can hold, such as strings, 64-bit integers and JSON. */
export class ObjectColumn extends Column {
  values: Value[] = [null];

  get(slot: Slot): Value {
    return this.values[slot];
  }

  put(slot: Slot, value: Value): void {
    this.values[slot] = value;
  }

  grow(capacity: number): void {
    this.values = widenList(this.values, capacity, this.blank);
  }

  overwritten(entry: number): Value {
    return this.undoLog.object(entry);
  }

  protected remember(slot: Slot): void {
    this.undoLog.recordObject(this.id, slot, this.values[slot]);
  }
}
