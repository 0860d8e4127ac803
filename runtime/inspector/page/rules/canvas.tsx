import { h, type VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { drawEdge, drawNode, type Shape } from "../../../graph/drawing.js";
import { type Layout, layOut } from "../../../graph/layout.js";
import { type Graph, type GraphEdge, positionOf, ruleId } from "../../../graph/model.js";
import { short } from "../common/format.js";
import { useLive } from "../common/live.js";
import { href, type Route } from "../common/route.js";
import { counted } from "../../../util/text.js";

const ZOOM_STEP = 1.25;

function mount(part: Shape | string): VNode | string {
  return typeof part === "string" ? part : h(part.tag, part.attributes, part.children.map(mount));
}

export function Canvas({ graph, route }: { graph: Graph; route: Route }): VNode {
  const { status } = useLive();
  const { width, height, nodes, edges } = useMemo(() => layOut(graph), [graph]);
  const drawn = useMemo(() => edges.map(drawEdge).map(mount), [edges]);
  /** Without a scale, the graph fits its box. */
  const [scale, setScale] = useState<number>();
  const zoom = (factor: number): void =>
    setScale((factor * document.querySelector(".canvas > svg")!.getBoundingClientRect().width) / width);

  const isLit = ({ kind, from, to }: GraphEdge): boolean =>
    status.fired.some(({ rule, by }) => {
      if (to !== ruleId(rule)) return false;
      return kind === "triggers" || (kind === "fires" && by !== undefined && from === ruleId(by));
    });
  return (
    <>
      <div class={`body canvas ${scale ? "" : "fitted"}`}>
        <svg
          width={width * (scale ?? 1.2)}
          height={height * (scale ?? 1.2)}
          viewBox={`0 0 ${width} ${height}`}
          role="group"
          aria-label="Rule graph"
        >
          {edges.map((edge, i) => (
            <g class={isLit(edge) ? "lit" : undefined}>{drawn[i]}</g>
          ))}
          {nodes.map((node) => (
            <Node key={node.id} node={node} route={route} />
          ))}
        </svg>
      </div>
      <footer>
        <span class="soft grow">
          Rules light up as they fire.{nodes.some(({ inCycle }) => inCycle) && " Red marks a cycle."}
        </span>
        <button aria-label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button onClick={() => setScale(undefined)}>Fit</button>
        <button aria-label="Zoom in" onClick={() => zoom(ZOOM_STEP)}>
          +
        </button>
      </footer>
    </>
  );
}

function Node({ node, route }: { node: Layout["nodes"][number]; route: Route }): VNode {
  const { status } = useLive();
  const drawn = useMemo(() => mount(drawNode(node)), [node]);
  const position = positionOf(node.id);
  if (node.kind === "table") {
    const size = status.sizes[position];
    return (
      <a
        href={href({ view: "tables", table: node.title })}
        aria-label={`Table ${node.title}, ${counted(size, "row")}`}
      >
        {drawn}
        <CountBadge node={node} value={size} kind="rows" />
      </a>
    );
  }
  const { invoked, failed } = status.stats.rules[position];
  const isLit = status.fired.some(({ rule }) => rule === position);
  return (
    <a
      href={href({ ...route, rule: position })}
      class={`${isLit ? "lit" : ""} ${status.subscribed[position] ? "" : "unsubscribed"}`}
      aria-label={`Rule ${node.title}, ${counted(invoked, "firing")}${node.inCycle ? ", in a cycle" : ""}`}
      aria-current={route.rule === position ? "true" : undefined}
    >
      {drawn}
      <CountBadge
        node={node}
        value={invoked}
        kind={failed > 0 ? "failed" : invoked > 0 ? "firings" : "idle"}
      />
    </a>
  );
}

/** A count on a node's top right corner. */
function CountBadge({
  node,
  value,
  kind,
}: {
  node: Layout["nodes"][number];
  value: number;
  kind: string;
}): VNode {
  const text = short(value);
  const width = 12 + 7 * text.length;
  return (
    <g
      class={`tally ${kind}`}
      transform={`translate(${node.x + node.width / 2 - 6},${node.y - node.height / 2})`}
    >
      <rect x={-width / 2} y={-9} width={width} height={18} rx={9} />
      <text y={4}>{text}</text>
    </g>
  );
}
