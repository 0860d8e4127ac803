import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { RuleStats } from "../../api/observing.js";
import { count, duration, percent } from "./common/format.js";
import { type Rate, useLive } from "./common/live.js";
import { RuleLink } from "./parts/values.js";

type Column = readonly [title: string, of: (stats: RuleStats) => number, format: (value: number) => string];

const totalTime = ({ invoked, meanRunTime }: RuleStats): number => invoked * meanRunTime;

const COLUMNS: readonly Column[] = [
  ["Scheduled", (stats) => stats.scheduled, count],
  ["Invoked", (stats) => stats.invoked, count],
  ["Pending", (stats) => stats.pending, count],
  ["Abandoned", (stats) => stats.abandoned, count],
  ["Retried", (stats) => stats.retried, count],
  ["Failed", (stats) => stats.failed, count],
  ["Mean latency", (stats) => stats.meanLatency, duration],
  ["Max latency", (stats) => stats.maxLatency, duration],
  ["Mean run", (stats) => stats.meanRunTime, duration],
  ["Max run", (stats) => stats.maxRunTime, duration],
  ["Total run", totalTime, duration],
];

export function StatisticsView(): VNode {
  const { stats } = useLive().status;
  const [order, setOrder] = useState<Column>();
  const positions = [...stats.rules.keys()];
  if (order) positions.sort((a, b) => order[1](stats.rules[b]) - order[1](stats.rules[a]));
  const cells = (figures: RuleStats): VNode[] =>
    COLUMNS.map(([title, of, format]) => (
      <td class={`numeric ${of(figures) === 0 ? "soft" : title === "Failed" ? "thrown" : ""}`}>
        {format(of(figures))}
      </td>
    ));
  return (
    <>
      <div class="charts">
        <Chart title="Firings a second" measure="firings" format={count} />
        <Chart title="Time in rules" measure="busy" format={percent} />
        <Chart title="Failures a second" measure="failures" format={count} />
      </div>
      <section class="card wide">
        <div class="body">
          <table class="grid" aria-label="Statistics of each rule">
            <thead>
              <tr>
                <th>Rule</th>
                {COLUMNS.map((column) => (
                  <th class="numeric" aria-sort={column === order ? "descending" : undefined}>
                    <button onClick={() => setOrder(column === order ? undefined : column)}>
                      {column[0]}
                    </button>
                  </th>
                ))}
                <th>Share</th>
              </tr>
            </thead>
            <tbody>
              <tr class="total">
                <th scope="row">All rules</th>
                {cells(stats)}
                <td />
              </tr>
              {positions.map((position) => (
                <tr key={position}>
                  <th scope="row">
                    <RuleLink rule={position} />
                  </th>
                  {cells(stats.rules[position])}
                  <td>
                    <progress
                      aria-label="Share of the total"
                      value={totalTime(stats.rules[position])}
                      max={totalTime(stats) || 1}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </section>
    </>
  );
}

function Chart(props: { title: string; measure: keyof Rate; format: (value: number) => string }): VNode {
  const { title, measure, format } = props;
  const values = useLive().rates.map((rate) => rate[measure]);
  const peak = Math.max(0, ...values);
  const span = Math.max(20, values.length - 1);
  const start = span - values.length + 1;
  const points = values.map((value, i) => `${start + i},${39 - (36 * value) / (peak || 1)}`).join(" ");
  return (
    <section class={`card chart ${measure}`} aria-label={title}>
      <h3>{title}</h3>
      <p>
        <b>{format(values.at(-1) ?? 0)}</b> <span class="soft">peak {format(peak)}</span>
      </p>
      <svg viewBox={`0 0 ${span} 40`} preserveAspectRatio="none" aria-hidden="true">
        <polygon points={`${start},40 ${points} ${span},40`} />
        <polyline points={points} />
      </svg>
    </section>
  );
}
