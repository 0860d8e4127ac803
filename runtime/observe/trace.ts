import { tableOf } from "../rows/handle.js";
import type { AnyRow } from "../rows/types.js";
import type { Engine } from "../engine/engine.js";
import type { RecordedFiring, Recorder, RuleHost } from "../rules/host.js";
import type { Subscription } from "../rules/subscription.js";
import type { EventType } from "../api/rules.js";
import type { Changes } from "../tables/changes.js";
import type { TableSet } from "../tables/table-set.js";
import { describeError, describeFiring, type Log } from "../rules/log.js";
import { CommitCauses } from "./commit-causes.js";
import { InnerFirings } from "./inner-firings.js";
import { Ring } from "./ring.js";
import { TracedWrites } from "./traced-writes.js";
import type { Cause, TraceEntry } from "../api/observing.js";
import { explain } from "./why.js";

const RECORDS = 1 << 13;

/** The engine's trace, which is started if there is none yet. */
export function startTrace(engine: Engine): Trace {
  if (!engine.trace) engine.record(new Trace(engine));
  return engine.trace as Trace;
}

/** A firing, or a commit that no rule made. */
export class TraceRecord {
  subscription: Subscription | undefined = undefined;
  anchor: object | undefined = undefined;
  event: EventType = "row_update";
  cause = 0;
  outcome: TraceEntry["outcome"] = "committed";
  error: unknown = undefined;
  /** By `performance.now`. */
  end = 0.5;
  duration = 0.5;
  /** Its writes are those numbered from `firstWrite` up to `endWrite`. */
  firstWrite = 0;
  endWrite = 0;
}

/**
 * A bounded record of the latest firings and commits. Once it is full, recording allocates no objects, except to find the
 * causes within a commit.
 */
export class Trace implements Recorder {
  readonly records = new Ring(RECORDS, () => new TraceRecord());
  readonly writes = new TracedWrites();
  inner: InnerFirings | undefined = undefined;
  private readonly log: Log;
  private readonly causes: CommitCauses;

  constructor(host: RuleHost) {
    this.log = host.log;
    this.causes = new CommitCauses(host, this.writes);
  }

  /** The number that the commit under way will get. */
  get next(): number {
    return this.records.next;
  }

  /** Records a commit that no rule made. */
  commit(changes: Changes): void {
    const record = this.add("committed", 0, changes);
    record.subscription = record.anchor = record.error = undefined;
  }

  refusal(changes: Changes, error: unknown): void {
    const record = this.add("failed", 0, changes);
    record.subscription = record.anchor = undefined;
    record.error = error;
    if (this.log.isTracing) this.log.trace(`refused: ${describeError(error)}`);
  }

  innerFiring(firing: RecordedFiring, changes: Changes): void {
    (this.inner ??= new InnerFirings()).add(firing, changes);
  }

  call({ subscription, anchor, event }: RecordedFiring): void {
    if (this.log.isTracing) this.log.trace(`call: ${describeFiring(subscription, anchor!)} for ${event}`);
  }

  firing(
    firing: RecordedFiring,
    outcome: TraceEntry["outcome"],
    duration: number,
    changes?: Changes,
    error?: unknown,
  ): void {
    const record = this.add(outcome, duration, changes);
    record.subscription = firing.subscription;
    record.anchor = firing.anchor;
    record.event = firing.event;
    record.cause = firing.cause;
    record.error = error;
    if (!this.log.isTracing) return;
    const word = outcome === "committed" ? "return" : outcome === "failed" ? "exception" : outcome;
    const detail = outcome === "failed" ? `: ${describeError(error)}` : "";
    this.log.trace(`${word}: ${describeFiring(firing.subscription, firing.anchor!)}${detail}`);
  }

  why(tableSet: TableSet, row: unknown, field: string): Cause[] {
    return explain(this, tableSet, row, field);
  }

  /** The entries from `first` on that are still kept. */
  entries(first = 0): TraceEntry[] {
    const entries: TraceEntry[] = [];
    for (let id = Math.max(first, this.records.oldest); id < this.next; id++) entries.push(this.entry(id)!);
    return entries;
  }

  entry(id: number): TraceEntry | undefined {
    const record = this.records.get(id);
    if (!record) return undefined;
    const { subscription, anchor, event, cause, outcome, error, duration, firstWrite, endWrite } = record;
    const writes = this.writes
      .between(firstWrite, endWrite)
      .map(({ maker, row, event, field, old, value }) => ({
        ...maker?.place,
        table: tableOf(row).name,
        row,
        event,
        field,
        old,
        value,
      }));
    return {
      id,
      ...(subscription && { ...subscription.place, cause, row: anchor as AnyRow, event }),
      outcome,
      ...(outcome === "failed" && { error }),
      time: performance.timeOrigin + record.end,
      duration,
      writes,
      ...(writes.length < endWrite - firstWrite && { truncated: true }),
    };
  }

  private add(outcome: TraceEntry["outcome"], duration: number, changes: Changes | undefined): TraceRecord {
    const id = this.next;
    const record = this.records.add();
    record.outcome = outcome;
    record.end = performance.now();
    record.duration = duration;
    record.firstWrite = this.writes.ring.next;
    if (changes) this.writes.add(changes, outcome === "committed" ? id : -1);
    record.endWrite = this.writes.ring.next;
    if (changes) this.causes.add(changes, record.firstWrite, this.inner);
    this.inner = undefined;
    return record;
  }
}
