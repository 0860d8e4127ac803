import * as dagre from "@dagrejs/dagre";
import type { Graph, GraphEdge, GraphNode } from "./model.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `x` and `y` are the centre. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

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
const ADVANCE = 0.61;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

function widthOf(text: string, size: number): number {
  return Math.ceil(text.replace(WIDE, "..").length * size * ADVANCE);
}

export function layOut({ nodes, edges }: Graph, direction: "LR" | "TB"): Layout {
  const graph = new DagreGraph({ multigraph: true });
  const whole = { rankdir: direction, nodesep: 28, edgesep: 16, ranksep: 48, marginx: 20, marginy: 20 };
  const size = { ...whole, width: 0, height: 0 };
  graph.setGraph(size);

  // dagre writes its results into the objects that it is given.
  const boxes = nodes.map((node) => {
    const widths = node.lines.map((line) => widthOf(line, TEXT.line));
    const width = Math.max(56, widthOf(node.title, TEXT.title), ...widths) + 2 * TEXT.padding;
    const height = TEXT.header + (node.lines.length && node.lines.length * TEXT.lineHeight + 8);
    const box = { x: 0, y: 0, width, height };
    graph.setNode(node.id, box);
    return box;
  });
  const labels = edges.map(({ from, to, kind, label }, position) => {
    const box = { x: 0, y: 0, width: widthOf(label, TEXT.line) + 8, height: TEXT.lineHeight };
    const route = { ...box, points: [] as Point[], labelpos: "c", weight: kind === "fires" ? 3 : 1 };
    graph.setEdge(from, to, route, String(position));
    return route;
  });
  if (nodes.length > 0) layout(graph);

  return {
    width: Math.ceil(size.width),
    height: Math.ceil(size.height),
    nodes: nodes.map((node, position) => ({ ...node, ...boxes[position] })),
    edges: edges.map((edge, position) => ({ ...edge, ...labels[position] })),
  };
}
