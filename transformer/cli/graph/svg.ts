import { drawEdge, drawNode, type Shape, shape } from "../../../runtime/graph/drawing.js";
import { layOut } from "../../../runtime/graph/layout.js";
import type { Graph } from "../../../runtime/graph/model.js";
import { GRAPH_STYLE } from "../../../runtime/graph/theme.js";
import { InputError } from "../common/errors.js";
import { printable } from "./printable.js";

/** Past this many nodes and edges together, the layout takes minutes. */
const MAX_GRAPH_SIZE = 2000;

export function toSvg(graph: Graph): string {
  if (graph.nodes.length + graph.edges.length > MAX_GRAPH_SIZE) {
    throw new InputError(
      `${graph.nodes.length} nodes and ${graph.edges.length} edges are too many to lay out; the limit is ${MAX_GRAPH_SIZE} together. ` +
        "Name fewer files, choose edges with --show, or give --format dot to Graphviz.",
    );
  }
  const { width, height, nodes, edges } = layOut(graph);
  const root = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
  const shapes = [
    shape("rect", { class: "paper", width, height }),
    ...edges.map(drawEdge),
    ...nodes.map(drawNode),
  ];
  return [startTag("svg", root), `<style>${GRAPH_STYLE}</style>`, ...shapes.map(markup), "</svg>\n"].join(
    "\n",
  );
}

function markup(part: Shape | string): string {
  if (typeof part === "string") return escape(part);
  return `${startTag(part.tag, part.attributes)}${part.children.map(markup).join("")}</${part.tag}>`;
}

function startTag(tag: string, attributes: Shape["attributes"]): string {
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}="${escape(String(value))}"`);
  return `<${tag}${pairs.join("")}>`;
}

function escape(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
