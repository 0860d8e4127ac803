import type { Subscription } from "../../rules/subscription.js";
import { statsOf } from "../../observe/stats.js";
import type { Status } from "./protocol.js";
import { rulesOf } from "./cascades.js";
import type { InspectedDatabase } from "./inspected-database.js";

export function status(database: InspectedDatabase, since = Infinity): Status {
  const { engine, trace, isClosed } = database;
  return {
    time: performance.now(),
    isClosed,
    sizes: database.tables.map(({ size }) => size),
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
    const { outcome } = trace.records.get(id)!;
    if (outcome === "skipped" || outcome === "abandoned") continue;
    for (const { rule, by } of rulesOf(database, id)) {
      if (!causes.has(rule)) causes.set(rule, new Set());
      causes.get(rule)!.add(by);
    }
  }
  return [...causes].flatMap(([rule, all]) =>
    [...all].map((by) => ({ rule: database.positionOf(rule), by: by && database.positionOf(by) })),
  );
}
