// What the processes that share a database agree through: its current records, and a log of recent commits.

import type { SchemaDefinition } from "../../tables/definition.js";
import type { Metadata } from "../snapshot/metadata.js";

/** A row, a firing or the list of rulesets. `null` deletes it. A table's name never starts with `$`. */
export type StoredRecord = readonly [kind: string, id: number, data: object | null];

export const FIRING = "$firing";
export const RULESETS = "$rulesets";

export interface Counters {
  readonly nextId: number;
  readonly nextStamp: number;
  /** The highest number of each identity field, in the schema's order. */
  readonly identities: readonly string[];
}

/** The net effect of one or more commits. */
export interface LogEntry {
  readonly counters: Counters;
  readonly records: readonly StoredRecord[];
}

/** Everything that is stored, as an entry that replaces all before it. */
export interface FullState extends LogEntry, Metadata {
  readonly schema: SchemaDefinition;
}

/** Takes whole entries in their order, or everything if the log no longer reaches back far enough. */
export type ApplyUpdates = (updates: readonly LogEntry[] | FullState) => Promise<void>;

/** A process that freezes while it holds the lock keeps the others waiting for this long. */
export const LEASE_MS = 3000;

/** The lease for work under the lock that took `workMs` before. It allows for a machine that has become busier. */
export function leaseFor(workMs: number): number {
  return LEASE_MS + 4 * workMs;
}

/**
 * One process's view of the commit log. It keeps the position that the process has reached, and rides out lost
 * connections. Only `append` decides what is committed: the lock just keeps others from getting in first.
 */
export interface CommitLog {
  /** Adds `entry` if nothing has been added since the position, and unlocks. With no entry, only checks. */
  append(entry: LogEntry | undefined): Promise<boolean>;
  /** Hands over what has been added since the position, in one or more calls. A call that throws does not move it. */
  catchUp(apply: ApplyUpdates): Promise<void>;
  /**
   * Catches up, and holds other writers back. Most of a long way is caught up before they are held.
   * @param leaseMs the lock is lost if the process does nothing with the log for this long
   */
  lock(leaseMs: number, apply: ApplyUpdates): Promise<void>;
  unlock(): Promise<void>;
  /** Makes these the names that this process is present under, for as long as it is connected. */
  setPresence(names: readonly string[]): Promise<void>;
  /** Those of `names` under which no other process is present. */
  findAbsent(names: readonly string[]): Promise<string[]>;
  /** Has `wake` called when there may be something to catch up with. */
  listen(wake: () => void): void;
  close(): Promise<void>;
}
