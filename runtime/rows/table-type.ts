import { RulewrightError } from "../common/errors.js";
import type { SchemaDefinition, TableDefinition } from "../tables/definition.js";
import type { TableSet } from "../tables/table-set.js";
import type { Table } from "../tables/table.js";
import { Binding } from "./cells.js";
import type { HandleClass } from "./handle.js";

/** What a row class stands for: one table in each open database that has its schema. */
export class TableType {
  private open: Table[] = [];

  constructor(
    readonly definition: TableDefinition,
    private readonly Class: HandleClass,
  ) {}

  /** Has the table make its row objects of this class. */
  bind(tableSet: TableSet, observed: boolean): void {
    const table = tableSet.table(this.definition.name);
    table.objects = new Binding(table, this.Class, observed);
  }

  /** Lets the class's `insert`, `list` and the rest find this database. */
  attach(tableSet: TableSet): void {
    this.open.push(tableSet.table(this.definition.name));
  }

  detach(tableSet: TableSet): void {
    this.open = this.open.filter((table) => table.tableSet !== tableSet);
  }

  /** The table in the database whose transaction or rule is running, or else in the only one open. */
  current(operation: string): Table {
    const table = this.open.length === 1 ? this.open[0] : this.choose(operation);
    if (table.tableSet.evaluations > 0)
      throw table.tableSet.refusedInExpression(`call ${table.name}.${operation}`);
    return table;
  }

  /** As `current`, but `undefined` if no database is open, or if it is not clear which is meant. */
  get meant(): Table | undefined {
    if (this.open.length < 2) return this.open.at(0);
    const innermost = this.open.reduce((a, b) => (b.tableSet.entered > a.tableSet.entered ? b : a));
    return innermost.tableSet.entered > 0 ? innermost : undefined;
  }

  private choose(operation: string): Table {
    const { meant } = this;
    if (meant) return meant;
    const call = `${this.definition.typeName}.${operation}`;
    if (this.open.length === 0) {
      const message = `${call} needs an open database with this table's schema. Call open({ schema }) first, and use it before close().`;
      throw new RulewrightError("database_closed", message);
    }
    throw new RulewrightError(
      /^(?:insert|upsert)/.test(operation) ? "no_open_transaction" : "ambiguous_database",
      `${call} cannot tell which of the ${this.open.length} open databases with this schema is meant. Call it inside db.transaction(() => ...).`,
    );
  }
}

/** The implementation of `Schema`. */
export class SchemaType {
  constructor(
    readonly definition: SchemaDefinition,
    readonly tables: readonly TableType[],
  ) {}
}

/** Row classes, and what each stands for. */
export const tableTypes = new WeakMap<object, TableType>();
