import { type Command, Option } from "commander";
import { EDGE_KINDS } from "../../../runtime/graph/model.js";
import { addCommand } from "../common/command.js";

export function addGraph(program: Command): void {
  addCommand(
    program,
    "graph",
    "Draw which rules read, write and fire which, and the tables with their links",
    "It takes each FILE (or folder) and the schemas and rulesets that it imports, or else all those " +
      "beneath the working folder. Rules that can fire each other in a circle are marked as a cycle.",
  )
    .argument("[FILE...]")
    .addOption(
      new Option("-f, --format <FORMAT>", "The default is mermaid, or what --out ends in").choices([
        "mermaid",
        "dot",
        "svg",
      ]),
    )
    .option("-o, --out <FILE>", "Write to this file instead of the standard output")
    .option("--show <KINDS>", `Only these edges, with commas between: ${EDGE_KINDS.join(", ")}`)
    .action(async (files: string[], options) => {
      process.exitCode = await (await import("../graph/graph.js")).drawGraph(files, options);
    });
}
