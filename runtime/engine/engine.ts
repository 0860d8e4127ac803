import { RulewrightError } from "../common/errors.js";
import { Log } from "../rules/log.js";
import type { Trace } from "../observe/trace.js";
import type { Settings } from "./options.js";
import { Dispatcher } from "../rules/dispatcher.js";
import { Effects } from "../rules/effects.js";
import { Subscriptions } from "../rules/subscriptions.js";
import type { FireTimes, Timers } from "../rules/timers.js";
import type { Storage } from "./store.js";
import { Changes } from "../tables/changes.js";
import type { SchemaDefinition } from "../tables/definition.js";
import { Store } from "../tables/table-set.js";
import { Transactions } from "../transactions/transactions.js";

/** Hears of each commit while its journal can still be read. It must neither throw nor write. */
export interface CommitObserver {
  committed(changes: Changes): void;
  /** The dispatcher has stopped for now. Firings may have left the queue without a commit. */
  paused?(): void;
}

/** The parts of one open database. `Database` is its public face. */
export class Engine {
  readonly store: Store;
  readonly changes: Changes;
  readonly transactions: Transactions;
  readonly subscriptions: Subscriptions;
  readonly observers: CommitObserver[] = [];
  readonly log: Log;
  /** Started by `open` or by the inspector. */
  trace: Trace | undefined = undefined;
  readonly effects: Effects;
  /** They come with the first `on_time` rule, so that a bundle without one leaves them out. */
  timers: Timers | undefined = undefined;
  /** A shared database has its own way to fire times. */
  fireTimes: FireTimes | undefined = undefined;
  readonly dispatcher: Dispatcher;
  storage: Storage | undefined = undefined;

  /** How often a function of `db.commit` has run again after a conflict between processes. */
  retriedCommits = 0;

  constructor(readonly settings: Settings) {
    this.store = new Store(
      mergeSchemas(settings.schemas.map(({ definition }) => definition)),
      settings.functions,
    );
    this.changes = new Changes(this.store.journal);
    this.transactions = new Transactions(this.store);
    this.subscriptions = new Subscriptions(this.store, settings.schemas);
    this.log = new Log(settings);
    this.effects = new Effects(this);
    this.dispatcher = new Dispatcher(this);
    for (const table of settings.schemas.flatMap(({ tables }) => tables)) table.bind(this.store, false);
  }

  /** Has the timers follow the fields that the subscribed rules watch. */
  updateTimers(): void {
    const Timers = this.subscriptions.active.find(({ rule }) => rule.Timers)?.rule.Timers;
    if (Timers) this.timers ??= new Timers(this);
    this.timers?.update();
  }

  /** Tells the observers of the collected changes, and makes them final. */
  publish(): void {
    for (let i = 0; i < this.observers.length; i++) this.observers[i].committed(this.changes);
    this.store.finishCommit();
    this.changes.trim();
  }

  /** Resolves once the commits made so far are stored, and no transaction is open. */
  async stored(): Promise<void> {
    await this.#betweenTransactions();
    await this.storage?.stored();
    await this.#betweenTransactions();
  }

  /** A transaction from `begin` can stay open into the next microtask, but no longer. */
  async #betweenTransactions(): Promise<void> {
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
