// Each class spells out its own `get` and `set`. V8 keeps type feedback per function, and one shared
// function would have seen every kind of array.

import { ArrayColumn } from "./array-column.js";
import { NONE, type Slot, widen } from "./arrays.js";
import { Column } from "./column.js";
import type { FieldDefinition, IntegerType } from "./definition.js";
import { EnumColumn } from "./enum-column.js";
import { OptionalNumberColumn } from "./optional-number-column.js";
import { ObjectColumn } from "./object-column.js";
import { notifyAfter, notifyBefore } from "./listeners.js";
import type { Table } from "./table.js";
import { rangeOf, typeOf, type Value } from "../field-types/index.js";

export function createColumn(table: Table, field: FieldDefinition): Column {
  const Kind = kindFor(field);
  return table.tableSet.undoLog.register((id) => new Kind(id, table, field));
}

function kindFor(field: FieldDefinition): new (...args: ColumnArgs) => Column {
  if (field.array) return ArrayColumn;
  const { column, fit } = typeOf(field);
  if (column === "rank") return EnumColumn;
  if (column === "object") return ObjectColumn;
  if (!field.optional) return column === "int32" ? IntegerColumn : FloatColumn;
  return column === "float64" && fit(NaN) === undefined ? OptionalNumberColumn : ObjectColumn;
}

type ColumnArgs = [id: number, table: Table, field: FieldDefinition];

abstract class NumberColumn extends Column {
  overwritten(entry: number): number {
    return this.undoLog.number(entry);
  }

  protected remember(slot: Slot): void {
    this.undoLog.recordNumber(this.id, slot, this.get(slot) as number);
  }
}

/** Integers that fit 32 signed bits. */
export class IntegerColumn extends NumberColumn {
  values = new Int32Array(0);
  private readonly min = Number(rangeOf(this.field.type as IntegerType)[0]) | 0;
  private readonly max = Number(rangeOf(this.field.type as IntegerType)[1]) | 0;

  get(slot: Slot): number {
    return this.values[slot];
  }

  put(slot: Slot, value: Value): void {
    this.values[slot] = value as number;
  }

  grow(capacity: number): void {
    this.values = widen(this.values, capacity);
  }

  override set(slot: Slot, value: unknown): void {
    const { undoLog, values } = this;
    if (!this.fits(value) || undoLog.writable === false) return super.set(slot, value);
    if (this.constrained === true)
      return this.hasOnlyListeners === true ? this.setAndNotify(slot, value) : super.set(slot, value);
    const old = values[slot];
    if (old === value) return;
    values[slot] = value;
    undoLog.recordNumber(this.id, slot, old);
  }

  override setDerived(slot: Slot, value: unknown): void {
    if (this.fits(value) && this.hasOnlyListeners === true) this.setAndNotify(slot, value);
    else super.setDerived(slot, value);
  }

  private fits(value: unknown): value is number {
    return typeof value === "number" && (value | 0) === value && value >= this.min && value <= this.max;
  }

  private setAndNotify(slot: Slot, value: number): void {
    const { values, listeners } = this;
    const old = values[slot];
    if (old === value) return;
    this.undoLog.recordNumber(this.id, slot, old);
    notifyBefore(listeners, slot, NONE);
    values[slot] = value;
    notifyAfter(listeners, slot, NONE);
  }
}

/** The other numbers. */
export class FloatColumn extends NumberColumn {
  values = new Float64Array(0);
  private readonly takesAnyNumber = this.field.type === "double";

  get(slot: Slot): number {
    return this.values[slot];
  }

  put(slot: Slot, value: Value): void {
    this.values[slot] = value as number;
  }

  grow(capacity: number): void {
    this.values = widen(this.values, capacity);
  }

  override set(slot: Slot, value: unknown): void {
    if (this.constrained === true || this.undoLog.writable === false) return super.set(slot, value);
    const number = typeof value === "number" && this.takesAnyNumber ? value : this.accept(value, slot);
    const old = this.values[slot];
    if (Object.is(old, number)) return;
    this.undoLog.recordNumber(this.id, slot, old);
    this.values[slot] = number as number;
  }
}
