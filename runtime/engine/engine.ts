import { RulewrightError, type Violation } from "../common/errors.js";
import { Log } from "../rules/log.js";
import type { Database } from "../api/database.js";
import type { CommitLogic, CommitObserver, Recorder, RuleHost } from "../rules/host.js";
import type { Settings } from "./options.js";
import { Dispatcher } from "../rules/dispatcher.js";
import { Effects } from "../rules/effects.js";
import { Subscriptions } from "../rules/subscriptions.js";
import type { Timers } from "../rules/timers.js";
import type { Store } from "./store.js";
import { Changes } from "../tables/changes.js";
import type { SchemaDefinition } from "../tables/definition.js";
import { TableSet } from "../tables/table-set.js";
import { addConstraintPhases } from "../transactions/constraint-phases.js";
import { CommitPhases } from "../transactions/phases.js";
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
  /** It comes with the first rule that needs it, likewise. */
  private logic: CommitLogic | undefined = undefined;
  private store: Store | undefined = undefined;
  private hasStarted = false;

  constructor(readonly settings: Settings) {
    this.tableSet = new TableSet(
      mergeSchemas(settings.schemas.map(({ definition }) => definition)),
      settings.functions,
    );
    this.tableSet.now = () => settings.clock.now();
    this.changes = new Changes(this.tableSet.undoLog);
    this.transactions = new Transactions(this.tableSet, new CommitPhases());
    addConstraintPhases(this.transactions.phases, this.tableSet, this.changes);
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
  async start(database: Database, store: Store | undefined): Promise<void> {
    this.store = store;
    this.hasStarted = true;
    this.effects.start(database);
    if (this.createLogic()) await this.logic!.start();
    this.updateTimers();
    this.dispatcher.proceed();
  }

  /** Reports all later commits and firings to `recorder`. */
  record(recorder: Recorder): void {
    this.recorder = recorder;
    this.transactions.onRefusal = (error) => {
      this.changes.collect(0);
      recorder.refusal(this.changes, error);
    };
  }

  get isShared(): boolean {
    return this.store?.commit !== undefined;
  }

  async commit(work: () => void, isFirst = false): Promise<void> {
    return this.store?.commitOwn ? this.store.commitOwn(work, isFirst) : this.transactions.run(work);
  }

  /** The store has replaced all rows. Gives the work that has to be committed before any other, if there is some. */
  reloaded(): (() => void) | undefined {
    return this.logic?.reloaded();
  }

  /** For an engine that is never started: throws if the formulas fail on its rows. */
  rehearse(): void {
    if (this.createLogic()) this.logic!.rehearse();
  }

  violations(): Violation[] {
    return this.logic?.violations() ?? [];
  }

  subscriptionsChanged(): void {
    this.createLogic();
    this.updateTimers();
    // A store may run the firings that it has kept for the new rules, so those have to be ready.
    this.logic?.update();
    this.store?.subscriptionsChanged?.();
  }

  /** Tells whether any subscribed rule has a part in commits. */
  private createLogic(): boolean {
    const Logic = this.subscriptions.active.find(({ rule }) => rule.Logic)?.rule.Logic;
    if (Logic) this.logic ??= new Logic(this);
    return this.logic !== undefined;
  }

  /** Has the timers follow the fields that the subscribed rules watch. */
  private updateTimers(): void {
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
