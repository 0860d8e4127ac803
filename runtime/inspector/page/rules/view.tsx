import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import {
  EDGE_KINDS,
  type EdgeKind,
  type Graph,
  graphOf,
  ruleId,
  subgraphWith,
} from "../../../graph/model.js";
import { labelOf } from "../../../graph/program.js";
import { useLive } from "../common/live.js";
import { go, type Route } from "../common/route.js";
import { Canvas } from "./canvas.js";
import { RulePanel } from "./panel.js";

/** Past this many nodes and edges the picture is unreadable, and slow to lay out. */
const MAX_GRAPH_SIZE = 250;
const MAX_NEIGHBOURS = 40;

export function RulesView({ route }: { route: Route }): VNode {
  const { program } = useLive();
  const hasRules = program.rules.length > 0;
  const rule = Math.min(route.rule ?? 0, program.rules.length - 1);
  const show = route.show ?? (hasRules ? "fires,triggers" : "links");
  const kinds = EDGE_KINDS.filter((kind) => show.split(",").includes(kind));

  const whole = useMemo(() => graphOf(program), [program]);
  const chosen = useMemo(() => subgraphWith(whole, kinds), [whole, show]);
  const centre =
    hasRules && chosen.nodes.length + chosen.edges.length > MAX_GRAPH_SIZE && show !== "links"
      ? ruleId(rule)
      : undefined;
  const graph = useMemo(() => (centre ? neighbourhoodOf(chosen, centre) : chosen), [chosen, centre]);

  const toggle = (kind: EdgeKind): void =>
    go({ ...route, show: EDGE_KINDS.filter((each) => kinds.includes(each) !== (each === kind)).join(",") });
  return (
    <>
      <section class="card wide">
        <header>
          <h2 class="grow">Rule graph</h2>
          {centre && (
            <select
              aria-label="Rule"
              value={rule}
              onChange={({ currentTarget }) => go({ ...route, rule: Number(currentTarget.value) })}
            >
              {program.rules.map((each, position) => (
                <option value={position}>{labelOf(each)}</option>
              ))}
            </select>
          )}
          <div class="legend" role="group" aria-label="Edges">
            {EDGE_KINDS.map((kind) => (
              <button aria-pressed={kinds.includes(kind)} onClick={() => toggle(kind)}>
                <svg class={`edge ${kind}`} viewBox="0 0 16 4" aria-hidden="true">
                  <path class="route" d="M0 2h16" />
                </svg>
                {kind}
              </button>
            ))}
          </div>
        </header>
        {centre && (
          <p class="notice quiet">
            The whole graph is too large to draw. These are up to {MAX_NEIGHBOURS} edges of one rule.
          </p>
        )}
        <Canvas graph={graph} route={{ ...route, rule }} />
      </section>
      {hasRules && <RulePanel rule={rule} graph={whole} />}
    </>
  );
}

function neighbourhoodOf({ nodes, edges }: Graph, id: string): Graph {
  const near = edges.filter(({ from, to }) => from === id || to === id);
  // The number of neighbours is limited, so a rule's tables are kept first, and then the rules that it may fire.
  const kept = near
    .sort((a, b) => Number(a.kind === "fires") - Number(b.kind === "fires"))
    .slice(0, MAX_NEIGHBOURS);
  const ids = new Set([id, ...kept.flatMap(({ from, to }) => [from, to])]);
  return { nodes: nodes.filter((node) => ids.has(node.id)), edges: kept };
}
