import { NONE, type Slot } from "./arrays.js";
import type { Column } from "./column.js";
import type { IndexDefinition } from "./definition.js";
import { type Directions, IndexOrder } from "./index-order.js";
import type { IndexPart } from "./index-parts.js";
import { KeyTable } from "./key-table.js";
import type { Table } from "./table.js";
import { isMissing } from "./value-order.js";
import { WordIndex } from "./word-index.js";
import type { Search } from "./words.js";

const BY_FIRST_FIELD: Directions = [false, false];

/**
 * Whole keys are always found by hash. An order of a range index is sorted when a query first needs it
 * and kept from then on, so an index that only guards uniqueness never pays for it.
 * An index holds duplicates without complaint: `Constraints` refuses them once a write is complete.
 */
export class Index {
  /** Counts rows added, and names the last, so that a loop can tell whether its candidates are stale. */
  additions = 0;
  lastAdded: Slot = NONE;
  deletions = 0;
  readonly columns: readonly Column[];
  /** A text index has this once it has been searched. */
  words: WordIndex | undefined = undefined;
  /** The derived columns among its fields, and those that its condition reads. */
  private readonly derived: Column[] = [];
  private readonly keys: KeyTable;
  private readonly orders: IndexOrder[] = [];

  /** @param membership for a conditional index, a hidden column: whether each row meets the condition */
  constructor(
    readonly table: Table,
    readonly definition: IndexDefinition,
    readonly parts: readonly IndexPart[],
    readonly membership?: Column,
  ) {
    const columns = (this.columns = parts.map(({ column }) => column));
    this.keys = new KeyTable(table, columns);
    for (const column of new Set(parts.flatMap(({ inputs }) => inputs))) this.dependOn(column);
    for (const column of membership ? [...columns, membership] : columns) column.indexes.push(this);
  }

  get hasDuplicates(): boolean {
    return this.keys.sharedKeys > 0;
  }

  /** Whether uniqueness is tested when a transaction ends, rather than at each write. */
  get isDeferred(): boolean {
    return this.definition.deferred === true || this.isDerived;
  }

  /** Whether it depends on a derived field. */
  get isDerived(): boolean {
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
    for (let i = 0; i < this.orders.length; i++) this.orders[i].slots.add(slot);
    this.words?.add(slot);
    this.additions++;
    this.lastAdded = slot;
  }

  delete(slot: Slot): void {
    if (this.membership?.get(slot) === false) return;
    if (this.hasWholeKey(slot)) this.keys.delete(slot);
    for (let i = 0; i < this.orders.length; i++) this.orders[i].slots.delete(slot);
    this.words?.delete(slot);
    this.deletions++;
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
  between(low: unknown, high: unknown, limit: number): Slot[] | undefined {
    const order = this.ordered(BY_FIRST_FIELD, []);
    const isWithin = (slot: Slot): boolean =>
      high === undefined ? !isMissing(this.columns[0].get(slot)) : order.compareAt(0, slot, high) <= 0;
    const found: Slot[] = [];
    order.slots.walk(
      (slot) => low === undefined || order.compareAt(0, slot, low) >= 0,
      (slot) => isWithin(slot) && found.push(slot) <= limit,
    );
    return found.length > limit ? undefined : found;
  }

  /** All rows in an order, for a reader who wants only those whose fields start with `prefix`. */
  ordered(directions: Directions, prefix: readonly unknown[]): IndexOrder {
    this.refresh();
    this.table.tableSet.reads?.lookup(this, prefix.length > 0 ? [prefix[0]] : undefined);
    return this.orderFor(directions);
  }

  /** The rows of a text index that match, in no particular order. */
  search(search: Search): readonly Slot[] {
    this.refresh();
    this.table.tableSet.reads?.lookup(this, undefined);
    return (this.words ??= new WordIndex(this.columns[0])).find(search);
  }

  private findLeading(value: unknown, afterId: number): Slot {
    if (typeof value === "symbol" || typeof value === "object") return NONE;
    const order = this.orderFor(BY_FIRST_FIELD);
    const slot = order.slots.find(
      (other) => (order.compareAt(0, other, value) || this.table.idAt(other) - afterId) > 0,
    );
    return slot !== NONE && this.columns[0].get(slot) === value ? slot : NONE;
  }

  private orderFor(directions: Directions): IndexOrder {
    const { orders } = this;
    for (const order of orders) if (order.runs(directions)) return order;
    orders.push(new IndexOrder(this.table, this.columns, directions));
    return orders[orders.length - 1];
  }

  /** No look-up can ask for a missing value, so such keys never collide. */
  private hasWholeKey(slot: Slot): boolean {
    for (const column of this.columns) if (isMissing(column.get(slot))) return false;
    return true;
  }
}
