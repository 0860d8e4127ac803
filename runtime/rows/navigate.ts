// Steps that compiled rules take and that row classes have no property for.

import { NONE } from "../tables/arrays.js";
import type { FloatColumn, IntegerColumn } from "../tables/columns.js";
import { connect, disconnect, startLinking } from "../tables/linking.js";
import type { Link } from "../tables/relationship.js";
import type { Table } from "../tables/table.js";
import { copies, ifExists } from "./cells.js";
import { ChildRows, TableRows } from "./containers.js";
import type { ListCursor } from "./cursors.js";
import { type Handle, isRow, slotIn, slotOf, tableOf } from "./handle.js";
import { KeyCursor } from "./index-cursors.js";
import type { Rows } from "./rows.js";
import { tableTypes } from "./table-type.js";
import type { AnyRow, Container, RowClass } from "./types.js";

const handle = (row: AnyRow): Handle => row as unknown as Handle;

function tableInDatabaseOf(row: AnyRow, Class: RowClass<unknown>): Table {
  return tableOf(row).tableSet.table(tableTypes.get(Class)!.definition.name);
}

function linkNamed(table: Table, name: string): Link {
  return table.links.find((link) => link.name === name)!;
}

/** `Class.list()` in the database that `row` is in. */
export function rowsOf<R>(Class: RowClass<R>, row: AnyRow): Container<R> {
  return new TableRows(tableInDatabaseOf(row, Class)) as unknown as Container<R>;
}

/** The rows of `From` whose one-way, to-one `link` is `row`. */
export function referrers<R>(row: AnyRow, From: RowClass<R>, link: string): Container<R> {
  const back = linkNamed(tableInDatabaseOf(row, From), link).inverse;
  if (!copies.has(row)) slotOf(handle(row));
  return new ChildRows(back, handle(row)) as unknown as Container<R>;
}

/** The row of `From` whose one-way `link` holds `row`, which an optional step may not have found. */
export function holder<R>(row: AnyRow | null | undefined, From: RowClass<R>, link: string): R | null {
  if (!row) return null;
  const back = linkNamed(tableInDatabaseOf(row, From), link).inverse;
  const linked = copies.get(row);
  const found = linked
    ? linked[back.table.links.indexOf(back)]
    : back.target.rows[back.first(slotOf(handle(row)))];
  return ifExists(found) as R | null;
}

export interface ToOneLink<Target> {
  connect(row: Target | number): void;
  disconnect(row?: Target | number): void;
  clear(): void;
}

type Linked<Holder, Value> = Holder extends AnyRow
  ? [NonNullable<Value>] extends [AnyRow]
    ? ToOneLink<NonNullable<Value>>
    : Value
  : Value;

/** A row's to-one link, with the methods of a to-many one. Any other property is given as it is. */
export function toOne<Holder, Name extends keyof Holder & string>(
  holder: Holder,
  name: Name,
): Linked<Holder, Holder[Name]> {
  const link = isRow(holder) ? linkNamed(tableOf(holder), name) : undefined;
  return (link && !link.many ? methodsOf(link, holder as Handle) : holder[name]) as Linked<
    Holder,
    Holder[Name]
  >;
}

/** `toOne` after `?.`. */
export function optionalToOne<Holder, Name extends keyof Holder & string>(
  holder: Holder | null | undefined,
  name: Name,
): Linked<Holder, Holder[Name]> | undefined {
  return holder ? toOne<Holder, Name>(holder, name) : undefined;
}

function methodsOf(link: Link, row: Handle): ToOneLink<unknown> {
  startLinking(link);
  const slot = (): number => slotOf(row);
  const other = (given: unknown, verb: string): number => slotIn(link.target, given, `${link.label}.${verb}`);
  return {
    connect: (given) => connect(link, slot(), other(given, "connect")),
    disconnect: (given) =>
      given === undefined ? link.clear(slot()) : disconnect(link, slot(), other(given, "disconnect")),
    clear: () => link.clear(slot()),
  };
}

/** The sum of a numeric field that is never null. It reads the column, and touches no row object. */
export function sum<R>(rows: Container<R>, field: keyof R & string): number {
  const cursor = (rows as unknown as Rows)[Symbol.iterator]() as ListCursor;
  const { table, lists } = cursor;
  const column = table.column(field) as IntegerColumn | FloatColumn;
  column.formula?.refreshAll();
  const { values } = column;
  const { reads } = table.tableSet;
  const { next } = lists;
  let total = 0;
  for (let slot = cursor.advance(); slot !== NONE; slot = next[slot]) {
    // Neighbours mostly follow each other. Counting lets the processor read ahead, as following `next` would not.
    if (reads === undefined) for (; next[slot] === slot + 1; slot++) total += values[slot];
    else reads.row(table, slot);
    total += values[slot];
  }
  return total;
}

/** A scan that may pass over rows for which `row[field] !== value()`. The caller still tests each row. */
export function seek<R>(rows: Container<R>, field: keyof R & string, value: () => unknown): Iterable<R> {
  const { table } = rows as unknown as Rows;
  const column = table.column(field);
  const usable = column.indexes.filter(({ membership, columns }) => !membership && columns[0] === column);
  const index =
    usable.find(({ columns }) => columns.length === 1) ?? usable.find(({ isOrdered }) => isOrdered);
  if (!index || column.field.array) return rows;
  const key = (): unknown[] | undefined => {
    try {
      return [value()];
    } catch {
      // Whether this is an error is for the caller's test to say: no row may be left, or a guard may fail first.
      return undefined;
    }
  };
  return new KeyCursor(index, key) as Iterable<unknown> as Iterable<R>;
}
