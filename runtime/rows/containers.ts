import { RulewrightError } from "../common/errors.js";
import { NONE, type Slot } from "../tables/arrays.js";
import { connect, disconnect, startLinking } from "../tables/linking.js";
import type { Link } from "../tables/relationship.js";
import { ALL, type Table } from "../tables/table.js";
import { ListCursor, type Cursor, FilterCursor } from "./cursors.js";
import { type Term, termsOf, testFor } from "./expressions.js";
import { type Handle, isRow, slotIn, slotOf, tableOf } from "./handle.js";
import { INSPECT, type Inspect } from "./inspect.js";
import { planScan } from "./planner.js";

/** The implementation of `Container`. */
export abstract class Rows {
  abstract readonly table: Table;

  /** A cursor over all of the rows, or over fewer, so long as it gives all that meet `terms`. */
  abstract cursor(terms: readonly Term[]): Cursor;

  [Symbol.iterator](): Cursor {
    return this.cursor(NO_TERMS);
  }

  get size(): number {
    let size = 0;
    for (const cursor = this.cursor(NO_TERMS); cursor.advance() !== NONE;) size++;
    return size;
  }

  first(): object | undefined {
    return this.table.rows[this.cursor(NO_TERMS).advance()];
  }

  where(filter: unknown): Rows {
    return new FilteredRows(this, testFor(this.table, filter, "where"), termsOf(filter));
  }

  toJSON(): object[] {
    return [...this];
  }

  [INSPECT](depth: number, options: object, inspect: Inspect): string {
    return inspect([...this], { ...options, depth });
  }
}

const NO_TERMS: readonly Term[] = [];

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

  override get size(): number {
    this.table.tableSet.reads?.scan(this.table);
    return this.table.size;
  }
}

class FilteredRows extends Rows {
  readonly table: Table;

  constructor(
    private readonly source: Rows,
    private readonly test: (slot: Slot) => unknown,
    private readonly terms: readonly Term[],
  ) {
    super();
    this.table = source.table;
  }

  cursor(terms: readonly Term[]): Cursor {
    return new FilterCursor(this.source.cursor(this.terms.concat(terms)), this.test);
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
    return this.link.target;
  }

  cursor(): Cursor {
    return new ListCursor(this.link.target, this.link.relationship.children, this.owner(), this.parent);
  }

  override get size(): number {
    return this.link.relationship.children.sizes[this.owner()] ?? 0;
  }

  has(row: unknown): boolean {
    const { table } = this;
    const isHere = isRow(row) && tableOf(row) === table && row.$cells.$live;
    const slot = typeof row === "number" ? table.slotOf(row) : isHere ? row.$slot : NONE;
    const owner = this.owner();
    return slot !== NONE && owner !== NONE && this.link.relationship.parents[slot] === owner;
  }

  /** The parent's slot. A container can outlive its parent, and is empty from then on. */
  private owner(): Slot {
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

  private startWrite(): Slot {
    startLinking(this.link);
    if (this.parent) return slotOf(this.parent);
    throw new RulewrightError("invalid_object_id", `${this.link.label} of a removed row cannot be changed.`);
  }
}
