// The trace is a flat list in which each firing names its cause. These functions rebuild the trees.

import { RulewrightError } from "../../common/errors.js";
import type { Subscription } from "../../rules/subscription.js";
import { describeError } from "../../rules/log.js";
import type { Trace } from "../../observe/trace.js";
import type { Write as TracedWrite } from "../../observe/traced-writes.js";
import { append } from "../../util/lists.js";
import {
  type Cascade,
  type Cascades,
  CASCADES_PER_PAGE,
  type CascadesQuery,
  type CascadeNode,
  NODES_PER_PAGE,
} from "./protocol.js";
import { truncate } from "../../util/text.js";
import { HttpError } from "./http-error.js";
import type { InspectedDatabase } from "./inspected-database.js";
import { LENGTH, referenceTo, writeOf } from "./values.js";

/** How many writes are sent with an entry. */
const MAX_WRITES = 40;

interface CascadeCounts {
  firings: number;
  failures: number;
  hasRule: boolean;
  /** The anchor of the cascade's first firing. */
  anchor?: object;
}

export function cascades(
  database: InspectedDatabase,
  { before = Infinity, only, rule }: CascadesQuery,
): Cascades {
  const { records } = database.trace;
  const sought = rule === undefined ? undefined : database.rule(rule);
  const countsByRoot = new Map<number, CascadeCounts>();
  rootsOf(database.trace).forEach((root, i) => {
    if (root >= before) return;
    if (!countsByRoot.has(root)) countsByRoot.set(root, { firings: 0, failures: 0, hasRule: !sought });
    const counts = countsByRoot.get(root)!;
    const { subscription, outcome, anchor } = records.get(records.oldest + i)!;
    counts.anchor ??= anchor;
    if (subscription) counts.firings++;
    if (outcome === "failed") counts.failures++;
    counts.hasRule ||= rulesOf(database, records.oldest + i).some(({ rule }) => rule === sought);
  });
  const wanted = [...countsByRoot]
    .filter(
      ([, counts]) => counts.hasRule && (!only || counts[only === "fired" ? "firings" : "failures"] > 0),
    )
    .sort(([a], [b]) => b - a);
  return {
    cascades: wanted.slice(0, CASCADES_PER_PAGE).map(([id, { firings, failures, anchor }]) => {
      // The list shows one write for each cascade: if possible, one to the row that fired its first rule.
      const pick = (all: TracedWrite[]): TracedWrite[] =>
        [...all.filter(({ row }) => row === anchor), ...all].slice(0, 1);
      return { root: nodeOf(database, id, 0, pick), firings, failures };
    }),
    hasOlder: wanted.length > CASCADES_PER_PAGE,
  };
}

export function cascade(database: InspectedDatabase, query: { entry: number; offset?: number }): Cascade {
  const { trace } = database;
  const roots = rootsOf(trace);
  const root = roots[query.entry - trace.records.oldest] ?? query.entry;
  if (!roots.includes(root)) throw new HttpError(404, `The trace no longer has entry ${query.entry}.`);
  const children = new Map<number | undefined, number[]>();
  for (let id = trace.next - 1; id >= trace.records.oldest; id--) {
    if (roots[id - trace.records.oldest] === root) append(children, causeOf(trace, id), id);
  }

  const order: [id: number, depth: number][] = [];
  for (const open: typeof order = [[root, 0]]; open.length > 0;) {
    const [id, depth] = open.pop()!;
    order.push([id, depth]);
    for (const child of children.get(id) ?? []) open.push([child, depth + 1]);
  }
  const place = Math.min(query.offset ?? order.findIndex(([id]) => id === query.entry), order.length - 1);
  const offset = place - (place % NODES_PER_PAGE);
  const page = order.slice(offset, offset + NODES_PER_PAGE);
  const nodes = page.map(([id, depth]) => nodeOf(database, id, depth));
  const firings = order.length - (trace.records.get(root)?.subscription ? 0 : 1);
  return { root, firings, nodes, offset, total: order.length };
}

/** The rules that have left a mark on an entry: its own, the makers of its writes, and the checks that refused it. */
export function rulesOf(
  { trace, engine }: InspectedDatabase,
  id: number,
): { rule: Subscription; by: Subscription | undefined }[] {
  const { subscription, error, firstWrite, endWrite } = trace.records.get(id)!;
  const own = subscription
    ? [{ rule: subscription, by: trace.records.get(causeOf(trace, id) ?? -1)?.subscription }]
    : [];
  const makers = trace.writes
    .between(firstWrite, endWrite)
    .flatMap(({ maker, cause }) =>
      maker ? { rule: maker, by: trace.writes.ring.get(cause)?.maker ?? subscription } : [],
    );
  const violations = (error instanceof RulewrightError && error.violations) || [];
  const checks = violations.flatMap(({ ruleset, rule }) => engine.subscriptions.find(ruleset, rule) ?? []);
  return [...own, ...makers, ...checks.map((rule) => ({ rule, by: undefined }))];
}

/** The entry that caused a firing. A firing that an earlier process queued in the store has none. */
export function causeOf({ records }: Trace, id: number): number | undefined {
  const { subscription, cause } = records.get(id)!;
  return subscription && cause >= 0 && cause < id ? cause : undefined;
}

/** For each entry that is kept, oldest first, the entry that its cascade starts at. That one may be lost. */
function rootsOf(trace: Trace): number[] {
  const { oldest } = trace.records;
  const roots: number[] = [];
  for (let id = oldest; id < trace.next; id++) {
    const cause = causeOf(trace, id);
    roots.push(cause === undefined ? id : cause < oldest ? cause : roots[cause - oldest]);
  }
  return roots;
}

function nodeOf(
  database: InspectedDatabase,
  id: number,
  depth: number,
  pick = (all: TracedWrite[]): TracedWrite[] => all,
): CascadeNode {
  const { records, writes } = database.trace;
  const record = records.get(id);
  if (!record)
    return { id, depth, origin: "lost", outcome: "committed", duration: 0, writes: [], omitted: 0 };
  const { subscription, anchor, outcome, duration, firstWrite, endWrite } = record;
  const first = Math.max(firstWrite, writes.ring.oldest);
  const kept = pick(writes.between(first, Math.min(endWrite, first + MAX_WRITES)));
  return {
    id,
    depth,
    origin: subscription ? "rule" : kept[0]?.event === "row_time" ? "clock" : "application",
    ...(subscription && { rule: database.positionOf(subscription), anchor: referenceTo(database, anchor!) }),
    outcome,
    ...(outcome === "failed" && { error: errorText(record.error) }),
    time: performance.timeOrigin + record.end,
    duration,
    writes: kept.map((write) => ({
      ...writeOf(database, write),
      event: write.event,
      rule: write.maker && database.positionOf(write.maker),
    })),
    omitted: endWrite - firstWrite - kept.length,
  };
}

/** A rule may throw anything, even something that throws when it is read. */
function errorText(error: unknown): string {
  try {
    return truncate(describeError(error), LENGTH.full);
  } catch {
    return "a value that cannot be shown";
  }
}
