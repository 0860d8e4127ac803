import type { Subscription } from "../../rules/subscription.js";
import { statsOf } from "../../observe/stats.js";
import type { Status } from "./protocol.js";
import { causeOf } from "./cascades.js";
import type { InspectedDatabase } from "./inspected-database.js";

export function status(database: InspectedDatabase, since = Infinity): Status {
  const { engine, trace, isClosed } = database;
  return {
    time: performance.now(),
    isClosed,
    sizes: engine.tableSet.tables.map(({ size }) => size),
    stats: statsOf(engine),
    subscribed: engine.subscriptions.all().map(({ isActive }) => isActive),
    next: trace.next,
    fired: firedSince(database, since),
  };
}

function firedSince(database: InspectedDatabase, since: number): Status["fired"] {
  const { trace } = database;
  const causes = new Map<Subscription, Set<Subscription | undefined>>();
  for (let id = Math.max(since, trace.records.oldest); id < trace.next; id++) {
    const { subscription, outcome } = trace.records.get(id)!;
    if (!subscription || outcome === "skipped" || outcome === "abandoned") continue;
    if (!causes.has(subscription)) causes.set(subscription, new Set());
    causes.get(subscription)!.add(trace.records.get(causeOf(trace, id) ?? -1)?.subscription);
  }
  return [...causes].flatMap(([rule, all]) =>
    [...all].map((by) => ({ rule: database.positionOf(rule), by: by && database.positionOf(by) })),
  );
}
