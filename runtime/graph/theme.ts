// The graph's colours, for every format and for the inspector.

import type { EdgeKind } from "./model.js";

type Palette = Readonly<
  Record<EdgeKind | "paper" | "ink" | "soft" | "table" | "tableEdge" | "rule" | "ruleEdge" | "cycle", string>
>;

export const LIGHT: Palette = {
  paper: "#ffffff",
  ink: "#1b2030",
  soft: "#596176",
  table: "#ecf8f5",
  tableEdge: "#4aa897",
  rule: "#f2f0ff",
  ruleEdge: "#9287ee",
  fires: "#5b4bd6",
  triggers: "#0d7a69",
  writes: "#a85a00",
  reads: "#697186",
  links: "#2a6fb8",
  cycle: "#cc2547",
};

const DARK: Palette = {
  paper: "#151823",
  ink: "#e6e8f0",
  soft: "#a0a7ba",
  table: "#132b2b",
  tableEdge: "#2f8577",
  rule: "#232145",
  ruleEdge: "#6c61c9",
  fires: "#a79dff",
  triggers: "#4fcdb6",
  writes: "#f0ad55",
  reads: "#8d95aa",
  links: "#74b2f5",
  cycle: "#ff7b92",
};

/** The colours are written out in each rule, since many SVG viewers know no CSS variables. */
function colours(palette: Palette): string {
  const edges = (["fires", "triggers", "writes", "reads", "links", "cycle"] as const).map(
    (kind) =>
      `.edge.${kind} .route { stroke: ${palette[kind]} } .edge.${kind} .head, .edge.${kind} text { fill: ${palette[kind]} }`,
  );
  return `.paper, .edge rect { fill: ${palette.paper} }
.node .title { fill: ${palette.ink} } .node .line { fill: ${palette.soft} }
.node.table rect { fill: ${palette.table}; stroke: ${palette.tableEdge} }
.node.rule rect { fill: ${palette.rule}; stroke: ${palette.ruleEdge} }
.node.cycle rect { stroke: ${palette.cycle} }
${edges.join("\n")}`;
}

export const GRAPH_STYLE = `
.node text, .edge text { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace }
.node .title { font-weight: 600 } .node.cycle rect { stroke-width: 2 }
.edge .route { fill: none; stroke-width: 1.2 }
.edge.fires .route { stroke-width: 2 } .edge.reads .route { stroke-dasharray: 4 4 }
${colours(LIGHT)}
@media (prefers-color-scheme: dark) {
${colours(DARK)}
}
`;
