import type { Command } from "commander";
import { addCommand } from "../common/command.js";

export function addRun(program: Command): void {
  addCommand(
    program,
    "run",
    "Run a program from its sources",
    "It needs no tsconfig and checks no types. Whatever follows FILE goes to the program, and the " +
      "exit status is the program's own.",
  )
    .argument("<FILE>")
    .argument("[ARG...]")
    .option("--inspect", "Serve the inspector for the databases that the program opens")
    .passThroughOptions()
    .action(async (file: string, args: string[], { inspect = false }) => {
      await (await import("../run/run.js")).run(file, args, inspect);
    });
}
