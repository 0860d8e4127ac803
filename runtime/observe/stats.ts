import type { Engine } from "../engine/engine.js";
import type { Counters } from "../rules/counters.js";
import type { RuleStats, Stats } from "../api/observing.js";

export const SUMS = [
  "scheduled",
  "invoked",
  "abandoned",
  "retried",
  "failed",
  "timed",
  "latency",
  "runTime",
] as const;
export type Sums = Record<(typeof SUMS)[number], number>;

export function sumsOf({ latency, runTime, ...counts }: Counters): Sums {
  return { ...counts, latency: latency.sum, runTime: runTime.sum };
}

/** A rule's figures for all time, or for the time since the sums were `before`. */
export function figures(counters: Counters, before?: Sums): RuleStats {
  const sums = sumsOf(counters);
  const pending = sums.scheduled - sums.invoked - sums.abandoned;
  if (before) for (const key of SUMS) sums[key] -= before[key];
  const { scheduled, invoked, abandoned, retried, failed } = sums;
  // An interval may have had firings but no timed one.
  const sample = sums.timed === 0 && invoked > 0 ? sumsOf(counters) : sums;
  const [meanLatency, meanRunTime] = [sample.latency, sample.runTime].map((sum) => sum / (sample.timed || 1));
  const max = before ? "recentMax" : "max";
  return {
    scheduled,
    invoked,
    pending,
    abandoned,
    retried,
    failed,
    meanLatency,
    maxLatency: Math.max(counters.latency[max], meanLatency),
    meanRunTime,
    maxRunTime: Math.max(counters.runTime[max], meanRunTime),
  };
}

export function total(rules: readonly RuleStats[], retriedCommits: number): RuleStats {
  const sum = (of: (rule: RuleStats) => number): number => rules.reduce((all, rule) => all + of(rule), 0);
  const max = (of: (rule: RuleStats) => number): number =>
    rules.reduce((all, rule) => Math.max(all, of(rule)), 0);
  const invoked = sum((rule) => rule.invoked);
  // Formulas and checks never wait in the queue, and would make the wait of the firings look shorter.
  const queued = sum((rule) => (rule.maxLatency > 0 ? rule.invoked : 0));
  return {
    scheduled: sum((rule) => rule.scheduled),
    invoked,
    pending: sum((rule) => rule.pending),
    abandoned: sum((rule) => rule.abandoned),
    retried: sum((rule) => rule.retried) + retriedCommits,
    failed: sum((rule) => rule.failed),
    meanLatency: sum((rule) => rule.meanLatency * rule.invoked) / (queued || 1),
    maxLatency: max((rule) => rule.maxLatency),
    meanRunTime: sum((rule) => rule.meanRunTime * rule.invoked) / (invoked || 1),
    maxRunTime: max((rule) => rule.maxRunTime),
  };
}

export function statsOf({ subscriptions, retriedCommits }: Engine): Stats {
  const rules = subscriptions.all().map(({ place, counters }) => ({ ...place, ...figures(counters) }));
  return { ...total(rules, retriedCommits), rules };
}
