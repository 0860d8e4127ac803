import { RulewrightError } from "../common/errors.js";
import { Log } from "../rules/log.js";
import type { Database } from "../api/database.js";
import type { CommitObserver, Recorder, RuleHost } from "../rules/host.js";
import type { Settings } from "./options.js";
import { Dispatcher } from "../rules/dispatcher.js";
import { Effects } from "../rules/effects.js";
import { Subscriptions } from "../rules/subscriptions.js";
import type { Timers } from "../rules/timers.js";
import type { Store } from "./store.js";
import { Changes } from "../tables/changes.js";
import type { SchemaDefinition } from "../tables/definition.js";
import { TableSet } from "../tables/table-set.js";
import { Transactions } from "../transactions/transactions.js";

/** The parts of one open database. `Database` is its public face. */
export class Engine implements RuleHost {
  readonly tableSet: TableSet;
  readonly changes: Changes;
  readonly transactions: Transactions;
  readonly subscriptions: Subscriptions;
  readonly observers: CommitObserver[] = [];
  readonly log: Log;
  readonly effects: Effects;
  readonly dispatcher: Dispatcher;
  private recorder: Recorder | undefined = undefined;
  /** They come with the first `on_time` rule, so that a bundle without one leaves them out. */
  private timerSet: Timers | undefined = undefined;
  private store: Store | undefined = undefined;
  private hasStarted = false;

  constructor(readonly settings: Settings) {
    this.tableSet = new TableSet(
      mergeSchemas(settings.schemas.map(({ definition }) => definition)),
      settings.functions,
    );
    this.changes = new Changes(this.tableSet.undoLog);
    this.transactions = new Transactions(this.tableSet);
    this.subscriptions = new Subscriptions(this.tableSet, settings.schemas);
    this.log = new Log(settings);
    this.effects = new Effects(this);
    this.dispatcher = new Dispatcher(this);
    for (const table of settings.schemas.flatMap(({ tables }) => tables)) table.bind(this.tableSet, false);
  }

  get trace(): Recorder | undefined {
    return this.recorder;
  }

  get timers(): Timers | undefined {
    return this.timerSet;
  }

  /** False while the store is still being read into the tables. */
  get isStarted(): boolean {
    return this.hasStarted;
  }

  /** How often a function of `db.commit` has run again after a conflict between processes. */
  get retriedCommits(): number {
    return this.store?.retriedCommits ?? 0;
  }

  /** Lets rules run, once `store` has filled the tables. */
  start(database: Database, store: Store | undefined): void {
    this.store = store;
    this.hasStarted = true;
    this.effects.start(database);
    this.updateTimers();
    this.dispatcher.proceed();
  }

  /** Reports all later commits and firings to `recorder`. */
  record(recorder: Recorder): void {
    this.recorder = recorder;
  }

  /** Has the timers follow the fields that the subscribed rules watch. */
  updateTimers(): void {
    const Timers = this.subscriptions.active.find(({ rule }) => rule.Timers)?.rule.Timers;
    if (Timers) this.timerSet ??= new Timers(this, this.store?.fireTimes);
    this.timers?.update();
  }

  /** Tells the observers of the collected changes, and makes them final. */
  publish(): void {
    for (let i = 0; i < this.observers.length; i++) this.observers[i].committed(this.changes);
    this.tableSet.finishCommit();
    this.changes.trim();
  }

  /** Resolves once the commits made so far are stored, and no transaction is open. */
  async stored(): Promise<void> {
    await this.betweenTransactions();
    await this.store?.stored();
    await this.betweenTransactions();
  }

  /** A transaction from `begin` can stay open into the next microtask, but no longer. */
  private async betweenTransactions(): Promise<void> {
    do await undefined;
    while (this.transactions.depth > 0);
  }
}

function mergeSchemas(schemas: readonly SchemaDefinition[]): SchemaDefinition {
  const tables = schemas.flatMap((schema) => schema.tables);
  const names = new Set<string>();
  for (const { name } of tables) {
    if (names.size < names.add(name).size) continue;
    throw new RulewrightError(
      "schema_mismatch",
      `Two of the schemas define the table ${name}. Rename one, or start its file with "database NAME".`,
    );
  }
  return {
    tables,
    relationships: schemas.flatMap((schema) => schema.relationships),
    indexes: schemas.flatMap((schema) => schema.indexes),
  };
}
