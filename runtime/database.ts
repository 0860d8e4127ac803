import type { Database, Inspector, Transaction } from "./api/database.js";
import { type Catalog, catalogOf } from "./api/catalog.js";
import type { AnyRow } from "./rows/types.js";
import { ASYNC_DISPOSE } from "./common/disposal.js";
import type { Engine } from "./engine/engine.js";
import { RulewrightError } from "./common/errors.js";
import { statsOf } from "./observe/stats.js";
import type { Trace } from "./observe/trace.js";
import type { Cause, Stats, TraceEntry } from "./api/observing.js";
import type { Ruleset, SubscribedRule } from "./api/rules.js";

/** The implementation of `Database`. */
export class OpenDatabase implements Database {
  readonly #engine: Engine;
  /** What `close` has to release, beside the engine's own parts. */
  readonly #cleanUps: (() => unknown)[];
  #catalog: Catalog | undefined;
  #closing: Promise<void> | undefined;
  #isClosed = false;

  /** Starts an engine whose store is loaded. */
  constructor(engine: Engine, cleanUps: (() => unknown)[]) {
    this.#engine = engine;
    this.#cleanUps = cleanUps;
    const { settings, store } = engine;
    for (const table of settings.schemas.flatMap(({ tables }) => tables)) {
      table.attach(store);
      this.#cleanUps.push(() => table.detach(store));
    }

    engine.effects.start(this);
    engine.updateTimers();
    engine.dispatcher.proceed();
  }

  transaction<T>(work: () => T): T {
    return this.#open().transactions.run(work);
  }

  async commit<T>(work: () => T): Promise<T> {
    const engine = this.#open();
    const { transactions, store, storage } = engine;
    if (storage?.commit) return storage.commit(work);
    const result = transactions.run(work);
    let isUndone = false;
    if (transactions.depth > 0) store.journal.onRollback(() => (isUndone = true));
    await engine.stored();
    if (!isUndone) return result;
    throw new RulewrightError(
      "transaction_rolled_back",
      "The transaction around this commit was rolled back.",
    );
  }

  begin(): Transaction {
    return this.#open().transactions.begin();
  }

  async idle(): Promise<void> {
    const engine = this.#engine;
    const { dispatcher, effects } = engine;
    while (!this.#isClosed) {
      await engine.timers?.catchUp();
      await dispatcher.drained();
      await effects.finished();
      await engine.stored();
      if (dispatcher.queue.size === 0 && effects.running === 0 && !engine.timers?.isDue) return;
    }
  }

  async refresh(): Promise<void> {
    await this.#open().storage?.refresh();
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#shutDown());
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  subscribe(ruleset: Ruleset | string): void {
    this.#open().subscriptions.subscribe(ruleset);
    this.#subscriptionsChanged();
  }

  unsubscribe(ruleset: Ruleset | string): void {
    if (typeof ruleset === "string" && this.#open().storage?.forget?.(ruleset)) return;
    this.#open().subscriptions.unsubscribe(ruleset);
    this.#engine.dispatcher.abandon(({ subscription }) => !subscription.isActive);
    this.#subscriptionsChanged();
  }

  subscriptions(): SubscribedRule[] {
    return this.#engine.subscriptions.active.map((subscription) => subscription.describe());
  }

  get catalog(): Catalog {
    return (this.#catalog ??= catalogOf(this.#engine.store.definition));
  }

  stats(): Stats {
    return statsOf(this.#engine);
  }

  trace(): TraceEntry[] {
    return this.#trace("trace").entries();
  }

  why(row: AnyRow, field: string): Cause[] {
    return this.#trace("why").why(this.#engine.store, row, field);
  }

  async inspect(options: { port?: number } = {}): Promise<Inspector> {
    const { serveInspector } = await import("#node");
    const inspector = await serveInspector(this.#open(), options.port ?? 0);
    this.#cleanUps.push(() => inspector.close());
    return inspector;
  }

  #open(): Engine {
    if (this.#isClosed === true) throw closed();
    return this.#engine;
  }

  #trace(method: string): Trace {
    if (this.#engine.trace) return this.#engine.trace;
    throw new RulewrightError(
      "invalid_option",
      `db.${method} needs a trace. Open the database with trace: true.`,
    );
  }

  #subscriptionsChanged(): void {
    this.#engine.updateTimers();
    this.#engine.storage?.subscriptionsChanged?.();
  }

  async #shutDown(): Promise<void> {
    const { timers, effects, store, storage } = this.#engine;
    try {
      // Times that come due from here on stay in their rows for the next run.
      await timers?.stop();
      await this.idle();
    } finally {
      this.#isClosed = true;
      store.refusal = closed;
      this.#engine.timers?.halt();
      effects.stop();
      await Promise.all(this.#cleanUps.map((cleanUp) => cleanUp()));
      await storage?.close();
    }
  }
}

function closed(): RulewrightError {
  return new RulewrightError("database_closed", "The database is closed. Open it again to use it.");
}
