import type { Engine } from "../../engine/engine.js";
import type { Subscription } from "../../rules/subscription.js";
import { nextTurn } from "../../common/yield.js";
import { NONE, type Slot } from "../../tables/arrays.js";
import type { Table } from "../../tables/table.js";
import { startTrace, type Trace } from "../../observe/trace.js";
import { type Program, programOf } from "../../graph/program.js";
import { HttpError } from "./http-error.js";

/** The database under inspection, with the names that the page knows its parts by. */
export class InspectedDatabase {
  readonly trace: Trace;
  /** Those that the schemas declare. */
  readonly tables: readonly Table[];
  private readonly names: Map<Table, string>;
  private positions = new Map<Subscription, number>();

  constructor(readonly engine: Engine) {
    this.trace = startTrace(engine);
    const { tables } = programOf(engine.settings.schemas, []);
    this.tables = engine.tableSet.tables.filter(({ definition }) => !definition.pairs);
    this.names = new Map(this.tables.map((table, i) => [table, tables[i].name]));
  }

  get isClosed(): boolean {
    return this.engine.tableSet.refusal?.().code === "database_closed";
  }

  /** Calls `read` when the store holds nothing but committed data. */
  async committed<T>(read: () => T): Promise<T> {
    const { transactions, tableSet } = this.engine;
    while (transactions.depth > 0 || tableSet.undoLog.length > 0) await nextTurn();
    return read();
  }

  program(): Program {
    const { settings, subscriptions } = this.engine;
    const rules = subscriptions.all().map(({ rule, ruleset, table }) => ({
      ...rule,
      ruleset: ruleset.name,
      file: ruleset.file,
      schemas: ruleset.schemas,
      table: table.definition.name,
    }));
    return programOf(settings.schemas, rules);
  }

  nameOf(table: Table): string {
    return this.names.get(table)!;
  }

  table(name: string): Table {
    for (const [table, each] of this.names) if (each === name) return table;
    throw new HttpError(404, `There is no table ${name}.`);
  }

  /** A rule keeps its position: later ones are added at the end, and none is ever taken out. */
  positionOf(rule: Subscription): number {
    if (!this.positions.has(rule)) {
      this.positions = new Map(this.engine.subscriptions.all().map((each, position) => [each, position]));
    }
    return this.positions.get(rule)!;
  }

  rule(position: number): Subscription {
    const rule = this.engine.subscriptions.all()[position];
    if (rule) return rule;
    throw new HttpError(404, `There is no rule number ${position}.`);
  }

  /** `Table.slotOf` would build an index, which the application would then pay for on every insert. */
  slotOf(table: Table, id: number): Slot {
    const slot = id > 0 ? table.order.stamps.indexOf(id) : NONE;
    if (slot > NONE) return slot;
    throw new HttpError(404, `${this.nameOf(table)} has no row ${id}. It may have been removed.`);
  }
}
