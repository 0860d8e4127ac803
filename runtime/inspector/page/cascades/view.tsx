import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type CascadesQuery, type CascadeNode, NODES_PER_PAGE } from "../../api/protocol.js";
import { count, duration, timeOfDay } from "../common/format.js";
import { useAnswer, useLive } from "../common/live.js";
import { Pager } from "../parts/pager.js";
import { SourceCode } from "../parts/source.js";
import { RowLink, RuleLink, WriteText } from "../parts/values.js";
import { href, type Route } from "../common/route.js";
import { counted } from "../../../util/text.js";
import { CascadeList, Origin } from "./list.js";
import { Tree } from "./tree.js";

const FILTERS = { fired: "With firings", failed: "Failed", all: "All commits" };

export function CascadesView({ route }: { route: Route }): VNode {
  const { view, rule, before, entry } = route;
  const filter = route.only === "all" || route.only === "failed" ? route.only : "fired";
  const query: CascadesQuery = { only: filter === "all" ? undefined : filter, rule, before };
  const hasTrace = useLive().status.next > 0;
  return (
    <>
      <section class="card list">
        <header>
          <nav class="choices" aria-label="Filter">
            {Object.entries(FILTERS).map(([only, label]) => (
              <a href={href({ view, rule, entry, only })} aria-current={only === filter ? "true" : undefined}>
                {label}
              </a>
            ))}
          </nav>
          {rule !== undefined && (
            <a class="button" href={href({ ...route, rule: undefined })} title="Show those of every rule">
              <RuleLink rule={rule} isPlain /> ×
            </a>
          )}
        </header>
        <div class="body">
          <CascadeList query={query} route={route} selected={entry} />
        </div>
      </section>
      {entry === undefined ? (
        <section class="card wide">
          <p class="empty">
            {hasTrace
              ? "Choose a cascade to see what a commit set off."
              : "Nothing has been committed since the trace began."}
          </p>
        </section>
      ) : (
        <CascadeDetail key={entry} entry={entry} />
      )}
    </>
  );
}

function CascadeDetail({ entry }: { entry: number }): VNode {
  const [offset, setOffset] = useState<number>();
  const [chosen, setChosen] = useState<number>();
  // An open cascade is fetched again only while firings are pending, so it stays when the trace drops it.
  const { data, error } = useAnswer("cascade", { entry, offset }, useLive().status.stats.pending > 0);
  const nodes = data?.nodes ?? [];
  const opening = entry === data?.root ? nodes.find(({ origin }) => origin === "rule")?.id : entry;
  const node = nodes.find(({ id }) => id === (chosen ?? opening)) ?? nodes.at(0);
  return (
    <>
      <section class="card wide">
        <header>
          <h2>Cascade {data && count(data.root)}</h2>
          <span class="soft grow">{data && counted(data.firings, "firing")}</span>
          {data && <Pager {...data} size={NODES_PER_PAGE} onMove={setOffset} />}
        </header>
        {error && <p class="notice">{error}</p>}
        <div class="body">{node && <Tree nodes={nodes} selected={node.id} onSelect={setChosen} />}</div>
      </section>
      {node && <NodePanel node={node} />}
    </>
  );
}

const OUTCOMES = {
  committed: "Writes",
  failed: "Writes, all rolled back",
  skipped: "It never ran, because its anchor had been removed.",
  abandoned: "It never ran, because of a runaway limit or because it was unsubscribed.",
};

function NodePanel({ node }: { node: CascadeNode }): VNode {
  const { rule, anchor, outcome, error, time, writes, omitted } = node;
  const hasRun = outcome === "committed" || outcome === "failed";
  return (
    <aside class="card panel" aria-label="Entry">
      <header>
        <h2 class="grow">{rule === undefined ? <Origin node={node} /> : <RuleLink rule={rule} />}</h2>
        <time class="soft">{time && timeOfDay(time)}</time>
      </header>
      <div class="body padded">
        {anchor && (
          <p>
            On <RowLink row={anchor} />
            {hasRun && `, for ${duration(node.duration)}`}
          </p>
        )}
        {error && (
          <pre class="error" tabIndex={0}>
            {error}
          </pre>
        )}
        {rule !== undefined && <SourceCode rule={rule} />}
        {hasRun ? <h3>{OUTCOMES[outcome]}</h3> : <p>{OUTCOMES[outcome]}</p>}
        <ul class={`writes ${outcome}`}>
          {writes.map((write) => (
            <li>
              <WriteText write={write} />
              {write.rule !== undefined && (
                <span class="soft">
                  {" "}
                  by <RuleLink rule={write.rule} />
                </span>
              )}
            </li>
          ))}
          {omitted > 0 && <li class="soft">{counted(omitted, "write")} not shown</li>}
          {hasRun && writes.length + omitted === 0 && (
            <li class="soft">{node.origin === "lost" ? "Unknown" : "None"}</li>
          )}
        </ul>
      </div>
    </aside>
  );
}
