import type { FireTimes } from "../rules/timers.js";

/**
 * Where a database is kept, beside its working copy in memory. A driver fills the engine's tables when it
 * opens, and from then on follows it as a `CommitObserver`.
 */
export interface Store {
  /** Resolves once everything committed so far would survive a crash. Rejects if it never will. */
  stored(): Promise<void>;
  /** Brings memory up to date with other processes' commits. */
  refresh(): Promise<void>;
  close(): Promise<void>;
  /** Takes over `db.commit`, where a commit has to be agreed before memory may show it. */
  commit?<T>(work: () => T): Promise<T>;
  /** Commits work of the runtime's own, which never runs out of tries. With `isFirst`, nothing is committed before it. */
  commitOwn?(work: () => void, isFirst: boolean): Promise<void>;
  /** Takes over marking the due times of `on_time` as used, where that has to be agreed too. */
  readonly fireTimes?: FireTimes;
  /** How often `commit` has run a function again. */
  readonly retriedCommits?: number;
  subscriptionsChanged?(): void;
  /** Unsubscribes a ruleset that the store knows and this process does not. Tells whether there was one. */
  forget?(ruleset: string): boolean;
}

/** Whether a `path` names a PostgreSQL database rather than a folder. */
export function isUrl(path: string): boolean {
  return /^postgres(?:ql)?:\/\//i.test(path);
}
