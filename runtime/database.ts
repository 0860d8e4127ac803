import type { Database, Inspector, Transaction } from "./api/database.js";
import { type Catalog, catalogOf } from "./api/catalog.js";
import type { AnyRow } from "./rows/types.js";
import { ASYNC_DISPOSE } from "./common/disposal.js";
import type { Engine } from "./engine/engine.js";
import type { Store } from "./engine/store.js";
import { RulewrightError, type Violation } from "./common/errors.js";
import { statsOf } from "./observe/stats.js";
import type { Trace } from "./observe/trace.js";
import type { Cause, Stats, TraceEntry } from "./api/observing.js";
import type { Ruleset, SubscribedRule } from "./api/rules.js";

/** The implementation of `Database`. */
export class OpenDatabase implements Database {
  private knownCatalog: Catalog | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;
  private isClosed = false;

  /**
   * @param engine with the tables that `store` has filled
   * @param cleanUps what `close` has to release, beside the engine's own parts
   */
  constructor(
    private readonly engine: Engine,
    private readonly store: Store | undefined,
    private readonly cleanUps: (() => unknown)[],
  ) {
    // Logging or serialising a database must not print its rows, or a URL with its password.
    for (const name of Object.keys(this)) Object.defineProperty(this, name, { enumerable: false });
    const { settings, tableSet } = engine;
    for (const table of settings.schemas.flatMap(({ tables }) => tables)) {
      table.attach(tableSet);
      this.cleanUps.push(() => table.detach(tableSet));
    }
  }

  transaction<T>(work: () => T): T {
    return this.open().transactions.run(work);
  }

  async commit<T>(work: () => T): Promise<T> {
    const engine = this.open();
    const { transactions, tableSet } = engine;
    if (this.store?.commit) return this.store.commit(work);
    const result = transactions.run(work);
    let isUndone = false;
    if (transactions.depth > 0) tableSet.undoLog.onRollback(() => (isUndone = true));
    await engine.stored();
    if (!isUndone) return result;
    throw new RulewrightError(
      "transaction_rolled_back",
      "The transaction around this commit was rolled back.",
    );
  }

  begin(): Transaction {
    return this.open().transactions.begin();
  }

  idle(): Promise<void> {
    return this.engine.effects.guard("idle", () => this.becomeIdle());
  }

  async refresh(): Promise<void> {
    this.open();
    await this.store?.refresh();
  }

  close(): Promise<void> {
    return this.engine.effects.guard("close", () => (this.closing ??= this.shutDown()));
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  subscribe(ruleset: Ruleset | string): void {
    this.open().subscriptions.subscribe(ruleset);
    this.engine.subscriptionsChanged();
  }

  unsubscribe(ruleset: Ruleset | string): void {
    const { subscriptions } = this.open();
    if (typeof ruleset === "string" && this.store?.forget?.(ruleset)) return;
    subscriptions.unsubscribe(ruleset);
    this.engine.dispatcher.abandon(({ subscription }) => !subscription.isActive);
    this.engine.subscriptionsChanged();
  }

  subscriptions(): SubscribedRule[] {
    return this.engine.subscriptions.active.map((subscription) => subscription.describe());
  }

  violations(): Violation[] {
    return this.open().violations();
  }

  now(): number {
    return Math.floor(this.engine.tableSet.now());
  }

  get catalog(): Catalog {
    return (this.knownCatalog ??= catalogOf(this.engine.tableSet.definition));
  }

  stats(): Stats {
    return statsOf(this.engine);
  }

  trace(): TraceEntry[] {
    return this.traceFor("trace").entries();
  }

  why(row: AnyRow, field: string): Cause[] {
    return this.traceFor("why").why(this.engine.tableSet, row, field);
  }

  async inspect(options: { port?: number } = {}): Promise<Inspector> {
    const { serveInspector } = await import("#node");
    const inspector = await serveInspector(this.open(), options.port ?? 0);
    this.cleanUps.push(() => inspector.close());
    return inspector;
  }

  private open(): Engine {
    if (this.isClosed === true) throw closed();
    return this.engine;
  }

  private traceFor(method: string): Trace {
    if (this.engine.trace) return this.engine.trace as Trace;
    throw new RulewrightError(
      "invalid_option",
      `db.${method} needs a trace. Open the database with trace: true.`,
    );
  }

  /** Starts the engine. If that fails, the database is released without running what waits. */
  async start(): Promise<void> {
    try {
      await this.engine.start(this, this.store);
    } catch (error) {
      await (this.closing = this.release());
      throw error;
    }
  }

  private async becomeIdle(): Promise<void> {
    const engine = this.engine;
    const { dispatcher, effects } = engine;
    while (!this.isClosed) {
      await engine.timers?.catchUp();
      await dispatcher.drained();
      await effects.finished();
      await engine.stored();
      if (dispatcher.queue.size === 0 && effects.running === 0 && !engine.timers?.isDue) return;
    }
  }

  private async shutDown(): Promise<void> {
    const { timers } = this.engine;
    try {
      // Times that come due from here on stay in their rows for the next run.
      await timers?.stop();
      await this.becomeIdle();
    } finally {
      await this.release();
    }
  }

  private async release(): Promise<void> {
    const { timers, effects, tableSet } = this.engine;
    this.isClosed = true;
    tableSet.refusal = closed;
    timers?.halt();
    effects.stop();
    await Promise.all(this.cleanUps.map((cleanUp) => cleanUp()));
    await this.store?.close();
  }
}

function closed(): RulewrightError {
  return new RulewrightError("database_closed", "The database is closed. Open it again to use it.");
}
