import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { CascadesView } from "./cascades/view.js";
import { count } from "./common/format.js";
import { type Answer, type Live, LiveContext, usePolling } from "./common/live.js";
import { href, useRoute, VIEWS } from "./common/route.js";
import { RulesView } from "./rules/view.js";
import { StatisticsView } from "./statistics.js";
import { TablesView } from "./tables/view.js";

const BY_NAME = { rules: RulesView, tables: TablesView, cascades: CascadesView, statistics: StatisticsView };

export function App(): VNode {
  const route = useRoute();
  const [isPaused, setPaused] = useState(false);
  const polled = usePolling(isPaused);
  const live = polled.data;
  const View = BY_NAME[route.view];
  useEffect(() => void (live && (document.title = `${live.title} · Rulewright inspector`)), [live?.title]);

  const status = connectionLabel(polled, isPaused);
  return (
    <>
      <header class="bar">
        <svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
          <rect width="24" height="24" rx="6" />
          <path d="M13.5 4 7 13.5h4.2L10.5 20l6.5-9.5h-4.2z" />
        </svg>
        <h1>
          Rulewright <span>{live?.title}</span>
        </h1>
        <nav aria-label="Views">
          {VIEWS.map((view) => (
            <a href={href({ view })} aria-current={view === route.view ? "page" : undefined}>
              {view[0].toUpperCase() + view.slice(1)}
            </a>
          ))}
        </nav>
        {status === "Live" && <span class="soft rate">{count(recentRate(live!))} firings/s</span>}
        <span class="status" role="status" data-status={status} title={polled.error}>
          {status}
        </span>
        <button onClick={() => setPaused(!isPaused)}>{isPaused ? "Resume" : "Pause"}</button>
      </header>
      <main class={route.view}>
        {live ? (
          <LiveContext.Provider value={live}>
            <View route={route} />
          </LiveContext.Provider>
        ) : (
          <p class="empty">{polled.error}</p>
        )}
      </main>
    </>
  );
}

function connectionLabel({ data, error }: Answer<Live>, isPaused: boolean): string {
  if (error) return "Disconnected";
  if (!data) return "Connecting";
  return data.status.isClosed ? "Database closed" : isPaused ? "Paused" : "Live";
}

function recentRate({ rates }: Live): number {
  return rates.slice(-4).reduce((sum, { firings }, _, all) => sum + firings / all.length, 0);
}
