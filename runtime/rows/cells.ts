// What stands behind a row's accessors. Removing a row swaps its cells for ones that throw, so reading a
// live row needs no check at all.

import type { Slot } from "../tables/arrays.js";
import type { Column } from "../tables/column.js";
import type { Link } from "../tables/relationship.js";
import type { Removal, RowObjects, Table } from "../tables/table.js";
import { ChildRows, LinkedRows } from "./containers.js";
import { DerivedCell } from "./derived.js";
import { type Cell, type Cells, type Handle, type HandleClass, removed } from "./handle.js";
import { PairedRows } from "./paired-rows.js";
import { assignLink } from "./writes.js";

class ToOneCell implements Cell {
  constructor(protected readonly link: Link) {}

  get(slot: Slot): object | null {
    return this.link.target.rows[this.link.first(slot)] ?? null;
  }

  set(slot: Slot, value: unknown): void {
    assignLink(this.link, slot, value);
  }
}

/** The same from a child's side, which is the usual one, in fewer steps. */
class ParentCell extends ToOneCell {
  private readonly relationship = this.link.relationship;
  private readonly target = this.link.target;

  override get(slot: Slot): object | null {
    return this.target.rows[this.relationship.parents[slot]] ?? null;
  }
}

class ToManyCell implements Cell {
  private readonly Container: typeof ChildRows;

  constructor(private readonly link: Link) {
    this.Container = containerFor(link);
  }

  get(slot: Slot): ChildRows {
    return new this.Container(this.link, this.link.table.rows[slot] as Handle);
  }

  set(slot: Slot, value: unknown): void {
    assignLink(this.link, slot, value);
  }
}

function fieldCell(column: Column): Cell {
  return column.isDerived ? new DerivedCell(column) : column;
}

function containerFor({ relationship, pairs }: Link): typeof ChildRows {
  return relationship.valueLinked ? ChildRows : pairs ? PairedRows : LinkedRows;
}

/** Makes and unmakes the row objects of one table. */
export class Binding implements RowObjects {
  private readonly live: Cells;
  private readonly gone: Cells;

  /** @param observed whether reads are to be reported to `tableSet.reads` */
  constructor(
    private readonly table: Table,
    private readonly Class: HandleClass,
    observed: boolean,
  ) {
    this.live = this.cells(true, (name, link) => {
      const cell = link
        ? new (link.many ? ToManyCell : link.isParent ? ToOneCell : ParentCell)(link)
        : fieldCell(table.column(name));
      return observed ? observing(table, cell) : cell;
    });
    this.gone = this.cells(false, (name) => {
      const refuse = (id: number): never => {
        throw removed(table, id, name);
      };
      return { get: refuse, set: refuse };
    });
  }

  create(slot: Slot): Handle {
    return new this.Class(this.live, slot);
  }

  retire(row: Handle, id: number): void {
    row.$cells = this.gone;
    row.$slot = id;
  }

  revive(row: Handle, slot: Slot): void {
    row.$cells = this.live;
    row.$slot = slot;
  }

  /** A read-only copy of a removed row, as `on_delete` gets it. `fields` are in column order. */
  copy(id: number, fields: readonly unknown[], linked: Removal["linked"]): Handle {
    const { columns, links } = this.table;
    const cells = this.cells(false, (name, link) => {
      const get = link
        ? () => (link.many ? new (containerFor(link))(link) : ifExists(linked[links.indexOf(link)]))
        : () => fields[columns.indexOf(this.table.column(name))];
      return { get, set: this.gone[name].set };
    });
    const copy = new this.Class(cells, id);
    copies.set(copy, linked);
    return copy;
  }

  private cells(live: boolean, cellFor: (name: string, link?: Link) => Cell): Cells {
    const { table } = this;
    const entries: [string, unknown][] = [
      ["$table", table],
      ["$live", live],
    ];
    for (const { name } of table.columns) entries.push([name, cellFor(name)]);
    for (const link of table.links)
      if (link.name !== undefined) entries.push([link.name, cellFor(link.name, link)]);
    return Object.fromEntries(entries) as Cells;
  }
}

/** The links of each copy of a removed row, hidden ones included. */
export const copies = new WeakMap<object, Removal["linked"]>();

export function ifExists(row: object | undefined): object | null {
  return row && (row as Handle).$cells.$live ? row : null;
}

export function bindingOf(table: Table): Binding {
  return table.objects as Binding;
}

function observing(table: Table, cell: Cell): Cell {
  return {
    get(slot) {
      table.tableSet.reads?.row(table, slot);
      return cell.get(slot);
    },
    // Writing the value that is there already changes nothing, which depends on what is there.
    set(slot, value) {
      table.tableSet.reads?.row(table, slot);
      cell.set(slot, value);
    },
  };
}
