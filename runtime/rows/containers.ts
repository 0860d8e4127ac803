import { RulewrightError } from "../common/errors.js";
import { NONE, type Slot } from "../tables/arrays.js";
import { connect, disconnect, startLinking } from "../tables/linking.js";
import type { Link } from "../tables/relationship.js";
import { ALL, type Table } from "../tables/table.js";
import { BackwardCursor, type Cursor, ListCursor } from "./cursors.js";
import { type Handle, isRow, slotIn, slotOf, tableOf } from "./handle.js";
import { selectByIndex } from "./index-walk.js";
import { planScan } from "./planner.js";
import type { Query, Term, Test } from "./query.js";
import { Rows } from "./rows.js";

export class TableRows extends Rows {
  constructor(readonly table: Table) {
    super();
  }

  cursor(terms: readonly Term[]): Cursor {
    const { table } = this;
    const planned = terms.length > 0 && planScan(table, terms);
    if (planned) return planned;
    table.tableSet.reads?.scan(table);
    return new ListCursor(table, table.order, ALL);
  }

  override cursorFromEnd(terms: readonly Term[]): Cursor | undefined {
    const { table } = this;
    if (terms.length > 0 && planScan(table, terms)) return undefined;
    table.tableSet.reads?.scan(table);
    return new BackwardCursor(table, table.order, ALL);
  }

  stampOf(slot: Slot): number {
    return this.table.idAt(slot);
  }

  override get isOldestFirst(): boolean {
    return true;
  }

  override select(query: Query, terms: readonly Term[], test: Test | undefined): Slot[] {
    return selectByIndex(this, query, terms, test) ?? super.select(query, terms, test);
  }

  override get size(): number {
    this.table.tableSet.reads?.scan(this.table);
    return this.table.size;
  }
}

/** One parent's children. Without a parent it is the empty container of a removed row's copy. */
export class ChildRows extends Rows {
  constructor(
    protected readonly link: Link,
    protected readonly parent?: Handle,
  ) {
    super();
  }

  get table(): Table {
    return this.link.far;
  }

  cursor(): Cursor {
    return new ListCursor(this.link.target, this.link.relationship.children, this.owner(), this.parent);
  }

  override cursorFromEnd(): Cursor {
    return new BackwardCursor(this.link.target, this.link.relationship.children, this.owner());
  }

  stampOf(slot: Slot): number {
    return this.link.relationship.children.stamps[slot];
  }

  override get size(): number {
    return this.link.relationship.children.sizes[this.owner()] ?? 0;
  }

  has(row: unknown): boolean {
    const { table } = this;
    const isHere = isRow(row) && tableOf(row) === table && row.$cells.$live;
    const slot = typeof row === "number" ? table.slotOf(row) : isHere ? row.$slot : NONE;
    const owner = this.owner();
    return slot !== NONE && owner !== NONE && this.link.holds(owner, slot);
  }

  /** The parent's slot. A container can outlive its parent, and is empty from then on. */
  protected owner(): Slot {
    const { link, parent } = this;
    if (parent === undefined || parent.$cells.$live === false) return NONE;
    link.table.tableSet.reads?.children(link.relationship, parent.$slot);
    return parent.$slot;
  }
}

/** Children that the application links itself, as opposed to those of a value link. */
export class LinkedRows extends ChildRows {
  connect(row: unknown): void {
    connect(this.link, this.startWrite(), slotIn(this.table, row, `${this.link.label}.connect`));
  }

  disconnect(row: unknown): void {
    disconnect(this.link, this.startWrite(), slotIn(this.table, row, `${this.link.label}.disconnect`));
  }

  clear(): void {
    this.link.clear(this.startWrite());
  }

  protected startWrite(): Slot {
    startLinking(this.link);
    if (this.parent) return slotOf(this.parent);
    throw new RulewrightError("invalid_object_id", `${this.link.label} of a removed row cannot be changed.`);
  }
}
