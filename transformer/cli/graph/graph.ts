import { writeFileSync } from "node:fs";
import { extname } from "node:path";
import { EDGE_KINDS, type EdgeKind, graphOf, subgraphWith } from "../../../runtime/graph/model.js";
import { UsageError } from "../common/errors.js";
import { readProgram } from "./read.js";

const FORMATS = {
  mermaid: async () => (await import("./mermaid.js")).toMermaid,
  dot: async () => (await import("./dot.js")).toDot,
  svg: async () => (await import("./svg.js")).toSvg,
};

interface Options {
  readonly format?: keyof typeof FORMATS;
  readonly out?: string;
  readonly show?: string;
}

/** Gives the exit status. */
export async function drawGraph(
  operands: readonly string[],
  { format, out, show }: Options,
): Promise<number> {
  const kinds = show?.split(",").map(edgeKind) ?? EDGE_KINDS;
  if (!format && /\.(?:png|jpe?g|gif|webp|pdf)$/i.test(out ?? "")) {
    throw new UsageError(`it cannot write ${extname(out!)}. For a picture, name an .svg file.`);
  }
  const program = readProgram(operands.length > 0 ? operands : ["."]);
  if (!program) return 1;
  const implied = (["dot", "svg"] as const).find((name) => extname(out ?? "").toLowerCase() === `.${name}`);
  const draw = await FORMATS[format ?? implied ?? "mermaid"]();
  const text = draw(subgraphWith(graphOf(program), kinds));
  if (out === undefined) process.stdout.write(text);
  else writeFileSync(out, text);
  return 0;
}

function edgeKind(name: string): EdgeKind {
  const kind = EDGE_KINDS.find((known) => known === name.trim());
  if (!kind) throw new UsageError(`--show takes some of ${EDGE_KINDS.join(", ")}, not "${name}".`);
  return kind;
}
