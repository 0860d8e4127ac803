import * as dagre from "@dagrejs/dagre";
import { append } from "../util/lists.js";
import type { Graph, GraphEdge, GraphNode } from "./model.js";
import { reroute } from "./reroute.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are the centre. */
export type Box = Point & Size;

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly (GraphNode & Box)[];
  /** An edge's box is its label's. */
  readonly edges: readonly (GraphEdge & Box & { readonly points: readonly Point[] })[];
}

// dagre's own declarations do not resolve under Node's rules for modules.
interface DagreGraph {
  setGraph(options: object): void;
  setNode(id: string, node: object): void;
  setEdge(from: string, to: string, edge: object, name: string): void;
}
const { Graph: DagreGraph, layout } = dagre as unknown as {
  Graph: new (options: object) => DagreGraph;
  layout(graph: DagreGraph): void;
};

/** Text is set in a fixed-width font, so that it can be measured without a browser. */
export const TEXT = { title: 13, line: 11, lineHeight: 16, padding: 12, header: 30 };
const LOOP = { reach: 28, height: 30 };
const CHARACTER_WIDTH = 0.61;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

function widthOf(text: string, size: number): number {
  return Math.ceil(text.replace(WIDE, "..").length * size * CHARACTER_WIDTH);
}

export function layOut({ nodes, edges }: Graph): Layout {
  if (nodes.length === 0) return { width: 1, height: 1, nodes: [], edges: [] };
  const graph = new DagreGraph({ multigraph: true });
  // dagre writes its results into the objects that it is given.
  const whole = { nodesep: 28, edgesep: 14, ranksep: 84, marginx: 24, marginy: 24, width: 0, height: 0 };
  graph.setGraph(whole);

  // dagre misplaces an edge from a node to itself. So it only keeps room for those, to the node's right.
  const loops = new Map<string, GraphEdge[]>();
  for (const edge of edges) if (edge.from === edge.to) append(loops, edge.from, edge);
  const places = nodes.map((node) => {
    const own = loops.get(node.id) ?? [];
    const size = sizeOf(node, own.length);
    const margin = Math.max(0, ...own.map((loop) => LOOP.reach + labelSizeOf(loop).width));
    const room = { x: 0, y: 0, width: size.width + margin, height: size.height };
    graph.setNode(node.id, room);
    return { node, size, margin, room };
  });
  const between = edges.filter(({ from, to }) => from !== to);
  const labels = between.map((edge, position) => {
    const weight = edge.kind === "fires" ? 3 : 1;
    const label = { x: 0, y: 0, ...labelSizeOf(edge), points: [] as Point[], labelpos: "c", weight };
    graph.setEdge(edge.from, edge.to, label, String(position));
    return label;
  });
  layout(graph);

  const placed = places.map(({ node, size, margin, room }) => ({
    ...node,
    ...size,
    x: room.x - margin / 2,
    y: room.y,
  }));
  return {
    width: Math.ceil(whole.width),
    height: Math.ceil(whole.height),
    nodes: placed,
    edges: [
      ...reroute(
        placed,
        between.map((edge, position) => ({ ...edge, ...labels[position] })),
      ),
      ...placed.flatMap((node) => loopsAt(node, loops.get(node.id) ?? [])),
    ],
  };
}

function sizeOf({ title, lines }: GraphNode, loops: number): Size {
  const widths = lines.map((line) => widthOf(line, TEXT.line));
  const height = TEXT.header + (lines.length && lines.length * TEXT.lineHeight + 8);
  return {
    width: Math.max(56, widthOf(title, TEXT.title), ...widths) + 2 * TEXT.padding,
    height: Math.max(height, loops * LOOP.height),
  };
}

function labelSizeOf({ label }: GraphEdge): Size {
  return { width: widthOf(label, TEXT.line) + 8, height: TEXT.lineHeight };
}

function loopsAt(node: Box, loops: readonly GraphEdge[]): Layout["edges"] {
  const side = node.x + node.width / 2;
  return loops.map((loop, i) => {
    const size = labelSizeOf(loop);
    const y = node.y + (i - (loops.length - 1) / 2) * LOOP.height;
    const [top, bottom, far] = [y - LOOP.height / 3, y + LOOP.height / 3, side + LOOP.reach * 1.2];
    const points = [
      { x: side, y: top },
      { x: far, y: top - 6 },
      { x: far, y: bottom + 6 },
      { x: side, y: bottom },
    ];
    return { ...loop, ...size, x: side + LOOP.reach + size.width / 2, y, points };
  });
}
