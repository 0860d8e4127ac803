// What running rules needs from the rest of a database. `Engine` provides it.

import type { Clock } from "../api/clock.js";
import type { Migration, OpenOptions } from "../api/database.js";
import type { TraceEntry } from "../api/observing.js";
import type { Violation } from "../common/errors.js";
import type { Changes } from "../tables/changes.js";
import type { TableSet } from "../tables/table-set.js";
import type { Transactions } from "../transactions/transactions.js";
import type { Effects } from "./effects.js";
import type { Log } from "./log.js";
import type { QueuedFiring } from "./queue.js";
import type { Subscriptions } from "./subscriptions.js";

/** The options of `open` that concern rules. */
export interface RuleSettings extends Pick<OpenOptions, "onError" | "logger"> {
  readonly migrate: Migration;
  readonly readOnly: boolean;
  readonly dispatch: "sync" | "background";
  readonly maxChainDepth: number;
  readonly maxCascade: number;
  readonly clock: Clock;
}

/** Hears of each commit while its undo log can still be read. It must neither throw nor write. */
export interface CommitObserver {
  committed(changes: Changes): void;
  /** The dispatcher has stopped for now. Firings may have left the queue without a commit. */
  paused?(): void;
}

export type RecordedFiring = Pick<QueuedFiring, "subscription" | "anchor" | "event" | "cause">;

/** Where the dispatcher reports commits and firings while tracing is on. */
export interface Recorder {
  /** The number that the commit under way will get. */
  readonly next: number;
  /** A commit that no rule made. */
  commit(changes: Changes): void;
  /** A transaction of the application's that failed in the phases of its commit, and is about to be rolled back. */
  refusal(changes: Changes, error: unknown): void;
  /** A `before_commit` rule has made these changes. */
  innerFiring(firing: RecordedFiring, changes: Changes): void;
  /** What it keeps of those until the commit is reported. A store that reports commits later sets it aside. */
  inner: object | undefined;
  /** A firing is about to run. */
  call(firing: RecordedFiring): void;
  /** A firing has ended, or was dropped. */
  firing(
    firing: RecordedFiring,
    outcome: TraceEntry["outcome"],
    duration: number,
    changes?: Changes,
    error?: unknown,
  ): void;
}

/** The formulas, checks, conditions and `before_commit` rules of a database. */
export interface CommitLogic {
  /** Takes up the subscribed rules, and brings the stored rows in line with them. */
  start(): Promise<void>;
  /** Follows a change of the subscriptions. */
  update(): void;
  /** Follows a replacement of all rows. It gives the work that brings derived fields in line, if any differs. */
  reloaded(): (() => void) | undefined;
  /** Brings derived fields in line and rolls that back, to see whether it throws. */
  rehearse(): void;
  violations(): Violation[];
}

export interface RuleHost {
  readonly settings: RuleSettings;
  readonly tableSet: TableSet;
  readonly changes: Changes;
  readonly transactions: Transactions;
  readonly subscriptions: Subscriptions;
  readonly effects: Effects;
  readonly log: Log;
  readonly observers: CommitObserver[];
  readonly trace: Recorder | undefined;
  /** Whether other processes commit to the same database. */
  readonly isShared: boolean;
  /**
   * Commits work of the runtime's own. Unless the database is shared, that is done when this returns.
   * @param isFirst whether it has to come before every commit and firing that is waiting
   */
  commit(work: () => void, isFirst?: boolean): Promise<void>;
  /** Tells the observers of the collected changes, and makes them final. */
  publish(): void;
  /** Resolves once the commits made so far are stored, and no transaction is open. */
  stored(): Promise<void>;
}
