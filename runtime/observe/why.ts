import { type Handle, isRow, tableOf } from "../rows/handle.js";
import type { AnyRow } from "../rows/types.js";
import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { TableSet } from "../tables/table-set.js";
import type { Trace, TraceRecord } from "./trace.js";
import { NO_WRITE, type Write } from "./traced-writes.js";
import type { Cause } from "../api/observing.js";

/** Follows a field's value back through the trace, from the write that made it to the application. */
export function explain(trace: Trace, tableSet: TableSet, row: unknown, field: string): Cause[] {
  const handle = checkedRow(tableSet, row, field);
  const causes: Cause[] = [];
  let sought: Cause = { row: row as AnyRow, field, old: undefined, value: currentValue(handle, field) };
  let write = trace.writes.latest(0, trace.writes.ring.next, (candidate) => sets(candidate, row, field));
  for (;;) {
    const record = write && trace.records.get(write.record);
    if (!write || !record) return [...causes, { ...sought, ...(write && valuesOf(write)), truncated: true }];
    if (!explainWithinCommit(trace, record, write, causes)) {
      return [...causes, { ...sought, field: undefined, old: undefined, value: undefined, truncated: true }];
    }
    if (!record.subscription) return causes;
    const { fields } = record.subscription.rule;
    const named = fields?.length === 1 ? fields[0] : undefined;
    sought = { row: record.anchor as AnyRow, field: named, old: undefined, value: undefined };
    write = triggerOf(trace, record);
  }
}

/**
 * Adds `last` and the writes of its commit that led to it, back to one that the transaction's own work made. Tells
 * whether the trace still has them all.
 */
function explainWithinCommit(trace: Trace, record: TraceRecord, last: Write, causes: Cause[]): boolean {
  const seen = new Set<Write>();
  let write: Write | undefined = last;
  while (write.maker && !seen.has(write)) {
    seen.add(write);
    causes.push({ ...write.maker.place, ...valuesOf(write) });
    if (write.cause === NO_WRITE) return true;
    write = trace.writes.ring.get(write.cause);
    if (!write) return false;
  }
  const place = record.subscription?.place;
  if (!write.maker) causes.push({ ...place, ...valuesOf(write) });
  else {
    // A `before_commit` rule has written over the very change that fired it.
    const first = [...seen].findLast(({ replaced, old }) => replaced !== undefined && replaced !== old);
    if (first) causes.push({ ...place, ...valuesOf(first), value: first.replaced });
  }
  return true;
}

function valuesOf({ row, field, old, value }: Write): Cause {
  return { row, field, old, value };
}

function sets(write: Write, row: unknown, field: string | undefined): boolean {
  return write.row === row && write.field === field && write.event !== "row_time";
}

/** The last write that queued a firing or joined it while it waited. For `on_time`, the one that set the time. */
function triggerOf(
  trace: Trace,
  { subscription, anchor, event, cause, firstWrite }: TraceRecord,
): Write | undefined {
  if (subscription!.rule.trigger === "when") {
    const signal = trace.writes.latest(
      0,
      firstWrite,
      ({ maker, row }) => maker === subscription && row === anchor,
    );
    return signal && trace.writes.ring.get(signal.cause);
  }
  const commit = trace.records.get(cause);
  if (!commit) return undefined;
  const { fields, trigger } = subscription!.rule;
  const isWatched = (field: string): boolean =>
    fields?.includes(field) ?? subscription!.table.columnsByName.has(field);
  const joins = (write: Write): boolean =>
    write.row === anchor && write.event === "row_update" && isWatched(write.field!);
  const joined = /update|change/.test(trigger) && trace.writes.latest(commit.endWrite, firstWrite, joins);
  if (joined) return joined;
  const isAnchor = (row: object): boolean =>
    event === "row_delete" ? (row as Handle).$slot === (anchor as Handle).$slot : row === anchor;
  const isTrigger = (field: string | undefined): boolean =>
    fields || event === "row_update" ? isWatched(field!) : field === undefined;
  const write = trace.writes.latest(
    commit.firstWrite,
    commit.endWrite,
    (candidate) => candidate.event === event && isAnchor(candidate.row) && isTrigger(candidate.field),
  );
  if (event !== "row_time" || !write) return write;
  return trace.writes.latest(0, commit.firstWrite, (candidate) => sets(candidate, anchor, write.field));
}

function currentValue(row: Handle, field: string): unknown {
  return row.$cells.$live ? row.$cells[field].get(row.$slot) : undefined;
}

function checkedRow(tableSet: TableSet, row: unknown, field: string): Handle {
  if (!isRow(row) || tableOf(row).tableSet !== tableSet) {
    throw new RulewrightError("invalid_argument", `db.why takes a row of this database, not ${show(row)}.`);
  }
  if (Object.hasOwn(row.$cells, field) && !field.startsWith("$")) return row;
  throw new RulewrightError("invalid_argument", `${tableOf(row).name} has no field or link ${show(field)}.`);
}
