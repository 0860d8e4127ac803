import type { Box, Layout, Point } from "./layout.js";
import { append } from "../util/lists.js";

/** How far an edge runs straight before and after a rank, which leaves room for its arrow and its label. */
const STRAIGHT_LENGTH = 9;

/**
 * dagre aims each edge at the centres of its nodes, and so through their neighbours. These edges meet a node's
 * top or bottom side by side, cross each rank vertically, and move sideways only between ranks.
 */
export function reroute(nodes: Layout["nodes"], edges: Layout["edges"]): Layout["edges"] {
  const boxes = new Map<string, Box>(nodes.map((node) => [node.id, node]));
  const reach = new Map<number, number>();
  for (const { y, height } of nodes) reach.set(y, Math.max(reach.get(y) ?? 0, height / 2));
  const edgeOfRank = ({ x, y }: Point, direction: number): Point => ({
    x,
    y: y + direction * ((reach.get(y) ?? 0) + STRAIGHT_LENGTH),
  });

  const sides = new Map<string, { port: { x: number }; box: Box; towards: number }[]>();
  const routes = edges.map(({ from, to, points }) => {
    const direction = Math.sign(boxes.get(to)!.y - boxes.get(from)!.y);
    const inner = points.slice(1, -1);
    const portAt = (id: string, side: number, next: Point): Point => {
      const box = boxes.get(id)!;
      const port = { x: box.x, y: box.y + (side * box.height) / 2 };
      append(sides, `${id} ${side}`, { port, box, towards: next.x });
      return port;
    };
    return {
      direction,
      inner,
      start: portAt(from, direction, inner[0]),
      end: portAt(to, -direction, inner.at(-1)!),
    };
  });
  for (const side of sides.values()) {
    side.sort((a, b) => a.towards - b.towards);
    side.forEach(({ port, box }, i) => (port.x += box.width * ((i + 1) / (side.length + 1) - 0.5)));
  }

  return edges.map((edge, position) => {
    const { direction, inner, start, end } = routes[position];
    const points = [
      start,
      edgeOfRank({ x: start.x, y: boxes.get(edge.from)!.y }, direction),
      ...inner.flatMap((point) => [edgeOfRank(point, -direction), edgeOfRank(point, direction)]),
      edgeOfRank({ x: end.x, y: boxes.get(edge.to)!.y }, -direction),
      end,
    ];
    return { ...edge, points };
  });
}
