import type { Subscription } from "../../rules/subscription.js";
import { statsOf } from "../../observe/stats.js";
import type { Pulse } from "./protocol.js";
import { causeOf } from "./cascades.js";
import type { Subject } from "./subject.js";

export function pulse(subject: Subject, since = Infinity): Pulse {
  const { engine, trace, isClosed } = subject;
  return {
    time: performance.now(),
    isClosed,
    sizes: engine.tableSet.tables.map(({ size }) => size),
    stats: statsOf(engine),
    subscribed: engine.subscriptions.all().map(({ isActive }) => isActive),
    next: trace.next,
    fired: firedSince(subject, since),
  };
}

function firedSince(subject: Subject, since: number): Pulse["fired"] {
  const { trace } = subject;
  const causes = new Map<Subscription, Set<Subscription | undefined>>();
  for (let id = Math.max(since, trace.records.oldest); id < trace.next; id++) {
    const { subscription, outcome } = trace.records.get(id)!;
    if (!subscription || outcome === "skipped" || outcome === "abandoned") continue;
    if (!causes.has(subscription)) causes.set(subscription, new Set());
    causes.get(subscription)!.add(trace.records.get(causeOf(trace, id) ?? -1)?.subscription);
  }
  return [...causes].flatMap(([rule, all]) =>
    [...all].map((by) => ({ rule: subject.positionOf(rule), by: by && subject.positionOf(by) })),
  );
}
