import type { Engine } from "../engine/engine.js";
import { systemClock, unreferencedClock } from "../api/clock.js";
import type { Subscription } from "../rules/subscription.js";
import { figures, SUMS, type Sums, sumsOf, total } from "./stats.js";
import type { RuleStats } from "../api/observing.js";

/** Logs a table of what happened in each interval. The result stops it. */
export function logStats(engine: Engine, interval: number): () => void {
  const clock = engine.settings.clock === systemClock ? unreferencedClock : engine.settings.clock;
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
