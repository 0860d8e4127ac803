// Reading a derived field, and refusing to write one.

import { RulewrightError } from "../common/errors.js";
import type { Slot } from "../tables/arrays.js";
import type { Column } from "../tables/column.js";
import type { Value } from "../tables/values.js";
import type { Cell } from "./handle.js";

/** A field's value, after its formula has caught up with the open transaction. */
export function current(column: Column, slot: Slot): Value {
  column.formula?.refresh(slot);
  return column.get(slot);
}

export class DerivedCell implements Cell {
  constructor(private readonly column: Column) {}

  get(slot: Slot): Value {
    return current(this.column, slot);
  }

  set(): never {
    throw notWritable(this.column);
  }
}

export function notWritable({ table, name }: Column): RulewrightError {
  return new RulewrightError(
    "invalid_value",
    `${table.name}.${name} is derived, so only its formula writes it. Leave it out, and write what the formula reads.`,
  );
}
