import type { EdgeKind, Graph, GraphEdge, GraphNode } from "../../../runtime/graph/model.js";
import { LIGHT } from "../../../runtime/graph/theme.js";
import { printable } from "./printable.js";

const STYLES: Partial<Record<EdgeKind, string>> = {
  fires: ", penwidth=2",
  reads: ", style=dashed",
  links: ", arrowhead=odot",
};

export function toDot({ nodes, edges }: Graph): string {
  const lines = [
    'node [shape=box, fontname="Helvetica", fontsize=11, margin="0.15,0.1"]',
    'edge [fontname="Helvetica", fontsize=10]',
    ...nodes.map(nodeLine),
    ...edges.map(edgeLine),
  ];
  return `digraph rules {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

function nodeLine({ id, kind, title, lines, inCycle }: GraphNode): string {
  const label = `${escape(title)}\\n${lines.map((line) => `${escape(line)}\\l`).join("")}`;
  const style = kind === "rule" ? "rounded,filled" : "filled";
  const border = inCycle ? `color="${LIGHT.cycle}", penwidth=2` : `color="${LIGHT[`${kind}Edge`]}"`;
  return `${id} [label="${label}", class="${kind}", style="${style}", fillcolor="${LIGHT[kind]}", ${border}]`;
}

function edgeLine({ from, to, kind, label, inCycle }: GraphEdge): string {
  const colour = LIGHT[inCycle ? "cycle" : kind];
  const readStore = `color="${colour}", fontcolor="${colour}"${STYLES[kind] ?? ""}`;
  return `${from} -> ${to} [label="${escape(label)}", class="${kind}", ${readStore}]`;
}

/** Graphviz expands entities in a label, as well as backslashes. */
function escape(text: string): string {
  return printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
}
