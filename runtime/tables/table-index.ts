import { NONE, type Slot } from "./arrays.js";
import type { Column } from "./column.js";
import type { IndexDefinition } from "./definition.js";
import { KeyTable } from "./key-table.js";
import { SortedSlots } from "./sorted-slots.js";
import type { Table } from "./table.js";
import type { Scalar } from "./values.js";

/** Null and NaN equal nothing, so no look-up can ask for them and they never collide. */
function isKey(value: unknown): boolean {
  return value !== null && value === value;
}

/**
 * Whole keys are always found by hash. The order of a range index is sorted when a query first needs it
 * and kept from then on, so an index that only guards uniqueness never pays for it.
 * An index holds duplicates without complaint: `Constraints` refuses them once a write is complete.
 */
export class Index {
  /** Counts rows added, and names the last, so that a loop can tell whether its candidates are stale. */
  additions = 0;
  lastAdded: Slot = NONE;
  /** The derived columns among its fields, and those that its condition reads. */
  private readonly derived: Column[] = [];
  private readonly keys: KeyTable;
  private order: SortedSlots | undefined = undefined;

  /** @param membership for a conditional index, a hidden column: whether each row meets the condition */
  constructor(
    readonly table: Table,
    readonly definition: IndexDefinition,
    readonly columns: readonly Column[],
    readonly membership?: Column,
  ) {
    this.keys = new KeyTable(table, columns);
    for (const column of columns) this.dependOn(column);
    for (const column of membership ? [...columns, membership] : columns) column.indexes.push(this);
  }

  get hasDuplicates(): boolean {
    return this.keys.sharedKeys > 0;
  }

  /** Whether uniqueness is tested when a transaction ends, rather than at each write. */
  get isDeferred(): boolean {
    return this.derived.length > 0;
  }

  dependOn(column: Column): void {
    column.constrained = true;
    if (column.isDerived) this.derived.push(column);
  }

  /** Brings the derived fields that it depends on up to date. */
  refresh(): void {
    for (let i = 0; i < this.derived.length; i++) this.derived[i].formula?.refreshAll();
  }

  /** Whether it can answer a question about its first field alone. */
  get isOrdered(): boolean {
    return this.definition.kind === "range" && !this.columns[0].field.array;
  }

  add(slot: Slot): void {
    if (this.membership?.get(slot) === false) return;
    if (this.hasWholeKey(slot)) this.keys.add(slot);
    if (this.order === undefined || !isKey(this.leading(slot))) return;
    this.order.add(slot);
    this.additions++;
    this.lastAdded = slot;
  }

  delete(slot: Slot): void {
    if (this.membership?.get(slot) === false) return;
    if (this.hasWholeKey(slot)) this.keys.delete(slot);
    if (this.order !== undefined && isKey(this.leading(slot))) this.order.delete(slot);
  }

  /** The oldest row with an id above `afterId` whose fields start with `key`: all of them, or the first. */
  find(key: readonly unknown[], afterId = 0): Slot {
    this.refresh();
    this.table.tableSet.reads?.lookup(this, key);
    return key.length === this.columns.length
      ? this.keys.find(key, afterId)
      : this.findLeading(key[0], afterId);
  }

  /** The rows whose first field is from `low` to `high`, or `undefined` if there are more than `limit`. */
  between(low: Scalar | undefined, high: Scalar | undefined, limit: number): Slot[] | undefined {
    this.refresh();
    this.table.tableSet.reads?.lookup(this, undefined);
    const found: Slot[] = [];
    this.sorted().walk(
      (slot) => low === undefined || this.leading(slot) >= low,
      (slot) => (high === undefined || this.leading(slot) <= high) && found.push(slot) <= limit,
    );
    return found.length > limit ? undefined : found;
  }

  private findLeading(value: unknown, afterId: number): Slot {
    if (typeof value === "symbol" || typeof value === "object") return NONE;
    const slot = this.sorted().find((other) => this.follows(other, value as Scalar, afterId));
    return slot !== NONE && this.leading(slot) === value ? slot : NONE;
  }

  private sorted(): SortedSlots {
    if (this.order) return this.order;
    const precedes = (a: Slot, b: Slot): boolean => this.follows(b, this.leading(a), this.table.idAt(a));
    const slots = this.table.slots().filter((slot) => isKey(this.leading(slot)));
    slots.sort((a, b) => (precedes(a, b) ? -1 : 1));
    return (this.order = new SortedSlots(precedes, slots));
  }

  private follows(slot: Slot, value: Scalar, id: number): boolean {
    const own = this.leading(slot);
    return own > value || (own === value && this.table.idAt(slot) > id);
  }

  private leading(slot: Slot): Scalar {
    return this.columns[0].get(slot) as Scalar;
  }

  private hasWholeKey(slot: Slot): boolean {
    for (const column of this.columns) if (!isKey(column.get(slot))) return false;
    return true;
  }
}
