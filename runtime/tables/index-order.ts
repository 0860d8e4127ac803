import type { Slot } from "./arrays.js";
import type { Column } from "./column.js";
import { SortedSlots } from "./sorted-slots.js";
import type { Table } from "./table.js";
import { compareKeys, orderOf, type ValueOrder } from "./value-order.js";

/** Which way each of an index's first fields runs, and then which way the ids of rows that tie. True is descending. */
export type Directions = readonly boolean[];

/**
 * A table's rows, sorted by the first fields of an index. Each set of directions has its own, since one is not
 * another read backwards: missing values stay last, and ties stay in row order.
 */
export class IndexOrder {
  readonly slots: SortedSlots;
  private readonly columns: readonly Column[];
  private readonly orders: readonly ValueOrder[];

  constructor(
    private readonly table: Table,
    columns: readonly Column[],
    private readonly directions: Directions,
  ) {
    this.columns = columns.slice(0, directions.length - 1);
    this.orders = this.columns.map(({ field }) => orderOf(field));
    const sorted = table.slots().sort((a, b) => this.compare(a, b));
    this.slots = new SortedSlots((a, b) => this.compare(a, b) < 0, sorted);
  }

  runs(directions: Directions): boolean {
    const own = this.directions;
    if (own.length !== directions.length) return false;
    for (let i = 0; i < own.length; i++) if (own[i] !== directions[i]) return false;
    return true;
  }

  /** Where a row lies against `value`, going by the field at `position` alone. */
  compareAt(position: number, slot: Slot, value: unknown): number {
    return compareKeys(
      this.orders[position],
      this.directions[position],
      this.columns[position].get(slot),
      value,
    );
  }

  private compare(a: Slot, b: Slot): number {
    const { columns, table } = this;
    for (let i = 0; i < columns.length; i++) {
      const sign = this.compareAt(i, a, columns[i].get(b));
      if (sign !== 0) return sign;
    }
    const sign = table.idAt(a) > table.idAt(b) ? 1 : a === b ? 0 : -1;
    return this.directions[columns.length] ? -sign : sign;
  }
}
