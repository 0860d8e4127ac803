import type { EdgeKind, Graph, GraphEdge, GraphNode } from "../../../runtime/graph/model.js";
import { LIGHT } from "../../../runtime/graph/theme.js";
import { printable } from "./printable.js";

const ARROWS: Record<EdgeKind, string> = {
  fires: "==>",
  triggers: "-->",
  writes: "-->",
  reads: "-.->",
  links: "--o",
};

export function toMermaid({ nodes, edges }: Graph): string {
  const lines = [
    ...nodes.map(nodeLine),
    ...edges.map(({ from, to, kind, label }) => `${from} ${ARROWS[kind]}|"${escape(label)}"| ${to}`),
    `classDef table fill:${LIGHT.table},stroke:${LIGHT.tableEdge},color:${LIGHT.ink}`,
    `classDef rule fill:${LIGHT.rule},stroke:${LIGHT.ruleEdge},color:${LIGHT.ink}`,
    ...edgeStyles(edges),
  ];
  if (nodes.some(({ inCycle }) => inCycle)) {
    lines.push(`classDef cycle fill:${LIGHT.rule},stroke:${LIGHT.cycle},stroke-width:2px,color:${LIGHT.ink}`);
  }
  return `flowchart TB\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

function nodeLine({ id, kind, title, lines, inCycle }: GraphNode): string {
  const text = `"${[`<b>${escape(title)}</b>`, ...lines.map(escape)].join("<br/>")}"`;
  return `${id}${kind === "rule" ? `(${text})` : `[${text}]`}:::${inCycle ? "cycle" : kind}`;
}

/** Mermaid styles edges by their position. */
function edgeStyles(edges: readonly GraphEdge[]): string[] {
  const colours = edges.map(({ kind, inCycle }) => LIGHT[inCycle ? "cycle" : kind]);
  return [...new Set(colours)].map((colour) => {
    const positions = colours.flatMap((each, position) => (each === colour ? [position] : []));
    return `linkStyle ${positions.join(",")} stroke:${colour}`;
  });
}

/**
 * Even within quotes, Mermaid reads HTML, Markdown, maths, icons (`fa:`) and directives. So all but harmless
 * characters become entities. An underscore is harmless inside a word, and a colon before a space or a digit.
 */
function escape(text: string): string {
  // Mermaid acts on `$$`, `\n` and `:fa-` even when they are spelt in entities, so a zero-width character splits them.
  const broken = printable(text).replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, "$&\u2060");
  return broken.replace(
    /[^\p{L}\p{N} _.,:/()[\]=-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?![ \dN])|(?<=\])\(|(?<=direction) /gu,
    (character) => `#${character.codePointAt(0)};`,
  );
}
