import type { Engine } from "../engine.js";
import { systemClock, unobtrusiveClock } from "../rules/clock.js";
import type { Subscription } from "../rules/subscription.js";
import type { Counters } from "./counters.js";
import type { RuleStats, Stats } from "./types.js";

const SUMS = [
  "scheduled",
  "invoked",
  "abandoned",
  "retried",
  "failed",
  "timed",
  "latency",
  "runTime",
] as const;
type Sums = Record<(typeof SUMS)[number], number>;

function sumsOf({ latency, runTime, ...counts }: Counters): Sums {
  return { ...counts, latency: latency.sum, runTime: runTime.sum };
}

/** A rule's figures for all time, or for the time since the sums were `before`. */
function figures(counters: Counters, before?: Sums): RuleStats {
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

function total(rules: readonly RuleStats[], retriedCommits: number): RuleStats {
  const sum = (of: (rule: RuleStats) => number): number => rules.reduce((all, rule) => all + of(rule), 0);
  const max = (of: (rule: RuleStats) => number): number =>
    rules.reduce((all, rule) => Math.max(all, of(rule)), 0);
  const invoked = sum((rule) => rule.invoked);
  return {
    scheduled: sum((rule) => rule.scheduled),
    invoked,
    pending: sum((rule) => rule.pending),
    abandoned: sum((rule) => rule.abandoned),
    retried: sum((rule) => rule.retried) + retriedCommits,
    failed: sum((rule) => rule.failed),
    meanLatency: sum((rule) => rule.meanLatency * rule.invoked) / (invoked || 1),
    maxLatency: max((rule) => rule.maxLatency),
    meanRunTime: sum((rule) => rule.meanRunTime * rule.invoked) / (invoked || 1),
    maxRunTime: max((rule) => rule.maxRunTime),
  };
}

export function statsOf({ subscriptions, retriedCommits }: Engine): Stats {
  const rules = subscriptions.all().map(({ place, counters }) => ({ ...place, ...figures(counters) }));
  return { ...total(rules, retriedCommits), rules };
}

/** Logs a table of what happened in each interval. The result stops it. */
export function logStats(engine: Engine, interval: number): () => void {
  const clock = engine.settings.clock === systemClock ? unobtrusiveClock : engine.settings.clock;
  const before = new Map<Subscription, Sums>();
  const zero = Object.fromEntries(SUMS.map((key) => [key, 0])) as Sums;
  let [since, retriedBefore] = [clock.now(), 0];

  const report = (): void => {
    const rows = engine.subscriptions.all().map((rule): [string, RuleStats] => {
      const { counters } = rule;
      const stats = figures(counters, before.get(rule) ?? zero);
      before.set(rule, sumsOf(counters));
      counters.latency.recentMax = counters.runTime.recentMax = 0;
      return [rule.label, stats];
    });
    const all = total(
      rows.map(([, stats]) => stats),
      engine.retriedCommits - retriedBefore,
    );
    const busy = rows.filter(([, stats]) => stats.scheduled + stats.invoked + stats.pending > 0);
    engine.log.info(formatTable([["total", all], ...busy], clock.now() - since));
    [since, retriedBefore] = [clock.now(), engine.retriedCommits];
    cancel = clock.at(since + interval, report);
  };
  let cancel = clock.at(since + interval, report);
  return () => cancel();
}

function formatTable(rows: readonly [string, RuleStats][], elapsed: number): string {
  const counts = ["scheduled", "invoked", "pending", "abandoned", "retried", "failed"] as const;
  const times = ["meanLatency", "maxLatency", "meanRunTime", "maxRunTime"] as const;
  const cells = [
    ["rule", ...counts, "mean latency", "max latency", "mean run", "max run", "time in rules"],
    ...rows.map(([name, stats]) => [
      name,
      ...counts.map((key) => String(stats[key])),
      ...times.map((key) => `${stats[key].toFixed(3)} ms`),
      `${Math.min(100, (100 * stats.meanRunTime * stats.invoked) / elapsed).toFixed(1)}%`,
    ]),
  ];
  const widths = cells[0].map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  const lines = cells.map((row) =>
    row.map((cell, i) => cell[i ? "padStart" : "padEnd"](widths[i])).join("  "),
  );
  return [`Rule statistics for the last ${elapsed} ms`, ...lines].join("\n");
}
