// What every container can do, and the containers that are made from others.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Table } from "../tables/table.js";
import { type Cursor, FilterCursor, FixedCursor } from "./cursors.js";
import { termsOf, testFor } from "./filter.js";
import { INSPECT, type Inspect } from "./inspect.js";
import { sortKeyFor } from "./operand.js";
import { decodeCursor, encodeCursor } from "./page-cursor.js";
import { NO_TERMS, type Query, type SortKey, type Source, type Term, type Test } from "./query.js";
import { removeRows } from "./remove-all.js";
import { selectByScan } from "./selection.js";
import type { Page } from "./types.js";

const NO_KEYS: readonly SortKey[] = [];

/** The implementation of `Container`. */
export abstract class Rows implements Source {
  abstract readonly table: Table;

  /** A cursor over all of the rows, or over fewer, so long as it gives all that meet `terms`. */
  abstract cursor(terms: readonly Term[]): Cursor;

  /** A number that rises along the rows as they were before any sorting. It settles ties, and lasts as long as the row's place. */
  abstract stampOf(slot: Slot): number;

  /** As `cursor`, but backwards, where that is quicker than reading all of the rows. */
  cursorFromEnd?(terms: readonly Term[]): Cursor | undefined;

  get isOldestFirst(): boolean {
    return false;
  }

  /** What the rows are sorted by. */
  get keys(): readonly SortKey[] {
    return NO_KEYS;
  }

  /** The rows that the query asks for among those that pass `test`, which `terms` describe. Its keys end in this container's. */
  select(query: Query, terms: readonly Term[], test: Test | undefined): Slot[] {
    return selectByScan(this, query, terms, test);
  }

  /** The first rows, or the last ones. */
  slots(limit: number, isFromEnd = false): Slot[] {
    return limit === 0
      ? []
      : this.select({ keys: this.keys, limit, after: undefined, isFromEnd }, NO_TERMS, undefined);
  }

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

  last(): object | undefined {
    return this.rowsAt(this.slots(1, true))[0];
  }

  where(filter: unknown): Rows {
    return new FilteredRows(this, testFor(this.table, filter, "where"), termsOf(filter));
  }

  orderBy(...given: unknown[]): Rows {
    const keys = (given.length > 0 ? given : [undefined]).map((key) => sortKeyFor(this.table, key));
    return new OrderedRows(this, this.keys.length > 0 ? keys.concat(this.keys) : keys);
  }

  take(count: unknown): Rows {
    return new SlicedRows(this, 0, countOf(count, 0, "take"));
  }

  skip(count: unknown): Rows {
    return new SlicedRows(this, countOf(count, 0, "skip"), Infinity);
  }

  toArray(): object[] {
    return this.rowsAt(this.slots(Infinity));
  }

  page(options?: { size?: unknown; after?: unknown }): Page<object> {
    const { table, keys } = this;
    const size = countOf(options?.size, 1, "The size of a page");
    const text = options!.after ?? undefined;
    const after = text === undefined ? undefined : decodeCursor(table, keys, text);
    // One row more tells whether there is another page.
    const slots = this.select({ keys, limit: size + 1, after, isFromEnd: false }, NO_TERMS, undefined);
    const next = slots.length > size ? encodeCursor(this, keys, slots[size - 1], slots.pop()!) : undefined;
    return { rows: this.rowsAt(slots), next };
  }

  removeAll(options?: { force?: boolean }): number {
    const slots = this.slots(Infinity);
    removeRows(this.table, slots, options?.force === true);
    return slots.length;
  }

  toJSON(): object[] {
    return this.toArray();
  }

  [INSPECT](depth: number, options: object, inspect: Inspect): string {
    return inspect(this.toArray(), { ...options, depth });
  }

  protected rowsAt(slots: readonly Slot[]): object[] {
    const { rows } = this.table;
    return slots.map((slot) => rows[slot]!);
  }
}

function countOf(given: unknown, least: number, what: string): number {
  if (typeof given === "number" && given >= least && Math.floor(given) === given) return given;
  const message = `${what} needs a whole number, ${least} or more, not ${show(given)}.`;
  throw new RulewrightError("invalid_argument", message);
}

abstract class DerivedRows extends Rows {
  readonly table: Table;

  constructor(protected readonly source: Rows) {
    super();
    this.table = source.table;
  }

  stampOf(slot: Slot): number {
    return this.source.stampOf(slot);
  }

  override get keys(): readonly SortKey[] {
    return this.source.keys;
  }
}

class FilteredRows extends DerivedRows {
  constructor(
    source: Rows,
    private readonly test: Test,
    private readonly terms: readonly Term[],
  ) {
    super(source);
  }

  cursor(terms: readonly Term[]): Cursor {
    return new FilterCursor(
      this.source.cursor(terms.length > 0 ? this.terms.concat(terms) : this.terms),
      this.test,
    );
  }

  override select(query: Query, terms: readonly Term[], test: Test | undefined): Slot[] {
    const own = this.test;
    if (!test) return this.source.select(query, this.terms, own);
    return this.source.select(query, this.terms.concat(terms), (slot) => own(slot) && test(slot));
  }
}

/** A loop gets the rows as they are when it starts. If it followed writes to a key, it could meet a row again and again. */
abstract class SelectedRows extends DerivedRows {
  cursor(): Cursor {
    return new FixedCursor(this.table, this.slots(Infinity));
  }

  override first(): object | undefined {
    return this.rowsAt(this.slots(1))[0];
  }
}

class OrderedRows extends SelectedRows {
  constructor(
    source: Rows,
    private readonly allKeys: readonly SortKey[],
  ) {
    super(source);
  }

  override get keys(): readonly SortKey[] {
    return this.allKeys;
  }

  override get size(): number {
    return this.source.size;
  }

  /** Filtering first leaves less to sort, and lets an index serve both. */
  override where(filter: unknown): Rows {
    return new OrderedRows(this.source.where(filter), this.allKeys);
  }

  override select(query: Query, terms: readonly Term[], test: Test | undefined): Slot[] {
    return this.source.select(query, terms, test);
  }
}

class SlicedRows extends SelectedRows {
  constructor(
    source: Rows,
    private readonly offset: number,
    private readonly count: number,
  ) {
    super(source);
  }

  override slots(limit: number, isFromEnd = false): Slot[] {
    if (isFromEnd) return this.slots(Infinity).reverse().slice(0, limit);
    const slots = this.source.slots(this.offset + Math.min(limit, this.count));
    return this.offset > 0 ? slots.slice(this.offset) : slots;
  }
}
