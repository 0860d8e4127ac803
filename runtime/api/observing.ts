import type { AnyRow } from "../rows/types.js";
import type { EventType, RulePlace } from "./rules.js";

/** Shaped like `console` or a pino logger. Each call gets one string. A missing level is not logged. */
export interface Logger {
  trace?(message: string): void;
  debug?(message: string): void;
  info?(message: string): void;
  warn?(message: string): void;
  error?(message: string): void;
  isLevelEnabled?(level: string): boolean;
}

/** Counts are exact. Times are in milliseconds, and come from a sample of the firings unless tracing is on. */
export interface RuleStats {
  /** Firings queued, or the rows that a formula or check ran for. This is `invoked + pending + abandoned`. */
  readonly scheduled: number;
  readonly invoked: number;
  readonly pending: number;
  /** Never run: the anchor was removed, the ruleset unsubscribed, or a runaway limit reached. */
  readonly abandoned: number;
  /** Reruns after a conflict between processes. */
  readonly retried: number;
  /** Runs that threw. For a check, also the rows that it refused. */
  readonly failed: number;
  /** From being queued to starting. */
  readonly meanLatency: number;
  readonly maxLatency: number;
  readonly meanRunTime: number;
  readonly maxRunTime: number;
}

/** The totals, and the same for each rule. The total of `retried` includes the reruns of `db.commit`. */
export interface Stats extends RuleStats {
  readonly rules: readonly (RulePlace & RuleStats)[];
}

/** It has a `rule` if a formula or a `before_commit` rule made it, inside the commit. */
export interface TracedWrite extends Partial<RulePlace> {
  readonly table: string;
  readonly row: AnyRow;
  readonly event: EventType;
  /** Absent where the write stands for the insert or removal of the row as a whole. */
  readonly field: string | undefined;
  /** For a to-one link these are rows. For a to-many link `value` is its new size. */
  readonly old: unknown;
  readonly value: unknown;
}

/** A firing, or a commit by the application or the clock, which has no `rule`. A refused commit has failed. */
export interface TraceEntry extends Partial<RulePlace> {
  /** Rises by one with each entry. */
  readonly id: number;
  /** The id of the entry whose commit queued this firing. */
  readonly cause?: number;
  /** The anchor. */
  readonly row?: AnyRow;
  readonly event?: EventType;
  readonly outcome: "committed" | "failed" | "skipped" | "abandoned";
  readonly error?: unknown;
  /** When it ended, in milliseconds since 1970, and how long it ran. */
  readonly time: number;
  readonly duration: number;
  /** Net changes. Those of a failed entry were rolled back. */
  readonly writes: readonly TracedWrite[];
  /** Set if the trace no longer has all of its writes. */
  readonly truncated?: true;
}

/** A write that led to a value. The application's own has no `rule`. */
export interface Cause extends Partial<RulePlace> {
  readonly row: AnyRow;
  /** Absent if the cause was the insert or removal of the row as a whole. */
  readonly field: string | undefined;
  readonly old: unknown;
  readonly value: unknown;
  /** Set on the last cause if the trace does not reach back to this write, so its maker is unknown. */
  readonly truncated?: true;
}
