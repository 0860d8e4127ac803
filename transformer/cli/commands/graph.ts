import { writeFileSync } from "node:fs";
import { extname } from "node:path";
import { EDGE_KINDS, type EdgeKind, graphOf, subgraphWith } from "../../../runtime/graph/model.js";
import { defineCommand, UsageError } from "../common/command.js";

const FORMATS = {
  mermaid: async () => (await import("../graph/mermaid.js")).toMermaid,
  dot: async () => (await import("../graph/dot.js")).toDot,
  svg: async () => (await import("../graph/svg.js")).toSvg,
};

export default defineCommand({
  summary: "Draw which rules read, write and fire which, and the tables with their links",
  details:
    "It takes each FILE (or folder) and the schemas and rulesets that it imports, or else all those\n" +
    "beneath the working folder. Rules that can fire each other in a circle are marked as a cycle.",
  operands: "[FILE...]",
  options: {
    format: {
      short: "f",
      value: ["mermaid", "dot", "svg"],
      help: "The default is mermaid, or what --out ends in",
    },
    out: { short: "o", value: "FILE", help: "Write to this file instead of the standard output" },
    show: { value: "KINDS", help: `Only these edges, with commas between: ${EDGE_KINDS.join(", ")}` },
  },
  async run({ options: { format, out, show }, operands }) {
    const kinds = show?.split(",").map(edgeKind) ?? EDGE_KINDS;
    if (!format && /\.(?:png|jpe?g|gif|webp|pdf)$/i.test(out ?? "")) {
      throw new UsageError(`it cannot write ${extname(out!)}. For a picture, name an .svg file.`);
    }
    const { readProgram } = await import("../graph/read.js");
    const program = readProgram(operands.length > 0 ? operands : ["."]);
    if (!program) return 1;
    const implied = (["dot", "svg"] as const).find((name) => extname(out ?? "").toLowerCase() === `.${name}`);
    const draw = await FORMATS[format ?? implied ?? "mermaid"]();
    const text = draw(subgraphWith(graphOf(program), kinds));
    if (out === undefined) process.stdout.write(text);
    else writeFileSync(out, text);
    return 0;
  },
});

function edgeKind(name: string): EdgeKind {
  const kind = EDGE_KINDS.find((known) => known === name.trim());
  if (!kind) throw new UsageError(`--show takes some of ${EDGE_KINDS.join(", ")}, not "${name}".`);
  return kind;
}
