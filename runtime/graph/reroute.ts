import type { Box, Layout, Point } from "./layout.js";
import { append } from "./lists.js";

/** How far an edge runs straight before and after a rank, which leaves room for its arrow and its label. */
const STUB = 9;

/**
 * dagre aims each edge at the centres of its nodes, and so through their neighbours. These edges meet a node's
 * top or bottom side by side, cross each rank upright, and move sideways only between ranks.
 */
export function reroute(nodes: Layout["nodes"], edges: Layout["edges"]): Layout["edges"] {
  const boxes = new Map<string, Box>(nodes.map((node) => [node.id, node]));
  const reach = new Map<number, number>();
  for (const { y, height } of nodes) reach.set(y, Math.max(reach.get(y) ?? 0, height / 2));
  const edgeOfRank = ({ x, y }: Point, way: number): Point => ({
    x,
    y: y + way * ((reach.get(y) ?? 0) + STUB),
  });

  const sides = new Map<string, { port: { x: number }; box: Box; towards: number }[]>();
  const routes = edges.map(({ from, to, points }) => {
    const way = Math.sign(boxes.get(to)!.y - boxes.get(from)!.y);
    const inner = points.slice(1, -1);
    const portAt = (id: string, side: number, next: Point): Point => {
      const box = boxes.get(id)!;
      const port = { x: box.x, y: box.y + (side * box.height) / 2 };
      append(sides, `${id} ${side}`, { port, box, towards: next.x });
      return port;
    };
    return { way, inner, start: portAt(from, way, inner[0]), end: portAt(to, -way, inner.at(-1)!) };
  });
  for (const side of sides.values()) {
    side.sort((a, b) => a.towards - b.towards);
    side.forEach(({ port, box }, i) => (port.x += box.width * ((i + 1) / (side.length + 1) - 0.5)));
  }

  return edges.map((edge, position) => {
    const { way, inner, start, end } = routes[position];
    const points = [
      start,
      edgeOfRank({ x: start.x, y: boxes.get(edge.from)!.y }, way),
      ...inner.flatMap((point) => [edgeOfRank(point, -way), edgeOfRank(point, way)]),
      edgeOfRank({ x: end.x, y: boxes.get(edge.to)!.y }, -way),
      end,
    ];
    return { ...edge, points };
  });
}
