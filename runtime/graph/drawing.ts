// A laid-out graph as SVG elements. The command writes them as text, and the inspector mounts them.

import { type Layout, type Point, TEXT } from "./layout.js";

export interface Shape {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly children: readonly (Shape | string)[];
}

export function shape(tag: string, attributes: Shape["attributes"], ...children: Shape["children"]): Shape {
  return { tag, attributes, children };
}

const round = (value: number): number => Math.round(value * 10) / 10;
const formatPoint = ({ x, y }: Point): string => `${round(x)},${round(y)}`;

export function drawNode(node: Layout["nodes"][number]): Shape {
  const { kind, title, lines, inCycle, x, y, width, height } = node;
  const text = (name: string, top: number, size: number, content: string): Shape =>
    shape("text", { class: name, x: TEXT.padding, y: top, "font-size": size }, content);
  const transform = `translate(${formatPoint({ x: x - width / 2, y: y - height / 2 })})`;
  return shape(
    "g",
    { class: `node ${kind}${inCycle ? " cycle" : ""}`, transform },
    shape("rect", { width, height, rx: kind === "rule" ? 12 : 3 }),
    text("title", 20, TEXT.title, title),
    ...lines.map((line, i) => text("line", TEXT.header + 9 + i * TEXT.lineHeight, TEXT.line, line)),
  );
}

export function drawEdge(edge: Layout["edges"][number]): Shape {
  const { kind, label, inCycle, points, x, y, width, height } = edge;
  const [left, top] = [round(x - width / 2), round(y - height / 2)];
  return shape(
    "g",
    { class: `edge ${kind}${inCycle ? " cycle" : ""}` },
    shape("path", { class: "route", d: (edge.from === edge.to ? loopAlong : curveAlong)(points) }),
    shape("path", { class: "head", d: arrowHead(points.at(-2)!, points.at(-1)!) }),
    shape("rect", { x: left, y: top, width, height, rx: 4 }),
    shape("text", { x: round(x), y: round(y + 4), "font-size": TEXT.line, "text-anchor": "middle" }, label),
  );
}

/** A curve through the points, which is vertical at each of them. */
function curveAlong(points: readonly Point[]): string {
  const stretches = points.slice(1).map((to, i) => {
    const from = points[i];
    const y = (from.y + to.y) / 2;
    return from.x === to.x
      ? `L${formatPoint(to)}`
      : `C${formatPoint({ x: from.x, y })} ${formatPoint({ x: to.x, y })} ${formatPoint(to)}`;
  });
  return `M${formatPoint(points[0])}${stretches.join("")}`;
}

function loopAlong([start, ...rest]: readonly Point[]): string {
  return `M${formatPoint(start)}C${rest.map(formatPoint).join(" ")}`;
}

/** Drawn as a path, because an SVG marker cannot inherit the colour of its edge. */
function arrowHead(from: Point, tip: Point): string {
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  const corner = (turn: number): string =>
    formatPoint({ x: tip.x + 9 * Math.cos(angle + turn), y: tip.y + 9 * Math.sin(angle + turn) });
  return `M${formatPoint(tip)}L${corner(0.42)}L${corner(-0.42)}Z`;
}
