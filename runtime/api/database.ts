// The types that applications see. Nothing here refers to the runtime's insides.

import type { Violation } from "../common/errors.js";
import type { Catalog } from "./catalog.js";
import type { AnyRow, Schema } from "../rows/types.js";
import type { Cause, Logger, Stats, TraceEntry } from "./observing.js";
import type { Clock } from "./clock.js";
import type { Firing, Ruleset, SubscribedRule } from "./rules.js";

declare global {
  // So that these types load whichever `lib` a project has.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}

export interface OpenOptions {
  /** The default export of one `.ddl` file, or of several. */
  schema: Schema | readonly Schema[];
  /** Subscribed in this order. */
  rulesets?: readonly Ruleset[] | undefined;
  /** A folder to store in, or a `postgres://` URL to share the database. Without it, data stays in memory. */
  path?: string | undefined;
  /** `"load-only"` reads the store and never writes it. `"reset"` starts it empty. */
  persistence?: "on" | "load-only" | "reset" | undefined;
  /** Opens beside the writing process. `refresh` catches up with it. */
  readOnly?: boolean | undefined;
  /** Who may use the files of a new store. The default is `"owner"`. */
  access?: "owner" | "group" | undefined;
  /** Names the schema changes that could lose data. */
  migrate?: Migration | undefined;
  /** With `"background"`, rules run after the caller returns, and yield to the event loop. */
  dispatch?: "sync" | "background" | undefined;
  /** How many firings may follow one from another. The default is 10,000. */
  maxChainDepth?: number | undefined;
  /** How many firings and inserts rules may cause in one cascade. The default is 5,000,000. */
  maxCascade?: number | undefined;
  /** How often work runs again after a conflict between processes. The default is 3. */
  retryCount?: number | undefined;
  /** Gets what a rule or an effect threw. The default logs it. */
  onError?: ((error: unknown, firing: Firing) => void) | undefined;
  logger?: Logger | undefined;
  /** Milliseconds between tables of statistics sent to the logger. */
  statsInterval?: number | undefined;
  /** Keeps a bounded record of firings, for `trace` and `why`. */
  trace?: boolean | undefined;
  /** The time that `on_time` and `now()` go by. See `TestClock`. */
  clock?: Clock | undefined;
  /** The functions that index conditions call. */
  functions?: Readonly<Record<string, (...args: never[]) => unknown>> | undefined;
}

export interface Migration {
  /** Old names and their new ones: `{ "t.old": "t.new" }`. */
  rename?: Readonly<Record<string, string>> | undefined;
  /** What may be dropped with its data: `["t.field"]`. An entry is used once. */
  drop?: readonly string[] | undefined;
  /**
   * For a field whose type changes, or that is new: its value for each stored row. `old` and the fields of `row` are as
   * the old schema has them. An entry is used once.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- no type describes a schema that the program no longer has
  convert?: Readonly<Record<string, (old: any, row: any) => unknown>> | undefined;
  /** The label that takes over the stored firings of a rule that is gone, or `null` to discard them. */
  rules?: Readonly<Record<string, string | null>> | undefined;
  /** The binding rulesets that the store may forget: `["credit"]`. An entry is used once. */
  retire?: readonly string[] | undefined;
}

/** A transaction from `begin`. Disposing of it rolls it back, unless it was committed. */
export interface Transaction {
  commit(): void;
  rollback(): void;
  [Symbol.dispose](): void;
}

/** A running inspector. */
export interface Inspector {
  /** The page's address, with its access token. */
  readonly url: string;
  close(): Promise<void>;
}

export interface Database {
  /** Runs `work` in a transaction. Returning commits; throwing rolls back. A nested one is a savepoint. */
  transaction<T>(work: () => T): T;
  /** As `transaction`, and resolves once the commit is stored. It works with every `path`. */
  commit<T>(work: () => T): Promise<T>;
  /** Opens a transaction that has to end before the next `await`. */
  begin(): Transaction;
  /** Waits until no rule, effect or write to storage is left. */
  idle(): Promise<void>;
  /** Catches up with what other processes have committed. */
  refresh(): Promise<void>;
  /** Waits for `idle`, then releases everything. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;

  subscribe(ruleset: Ruleset | string): void;
  /** Also drops the ruleset's waiting firings. */
  unsubscribe(ruleset: Ruleset | string): void;
  /** The subscribed rules, in the order they fire for a row. */
  subscriptions(): SubscribedRule[];

  /** The rows for which a check does not hold, as may be the case for rows that are older than it. */
  violations(): Violation[];

  /** The time by the database's clock, in whole milliseconds since 1970. */
  now(): number;

  readonly catalog: Catalog;
  stats(): Stats;
  /** The latest commits and firings, oldest first. Needs `trace: true`. */
  trace(): TraceEntry[];
  /** The causes of a field's value, newest first. Needs `trace: true`. */
  why<R extends AnyRow>(row: R, field: keyof R & string): Cause[];
  /** Serves a read-only page about this database on loopback, and logs its address. */
  inspect(options?: { port?: number }): Promise<Inspector>;
}
