import type { Command } from "commander";
import { addCommand } from "../common/command.js";
import { UsageError } from "../common/errors.js";

export function addLsp(program: Command): void {
  addCommand(program, "lsp", "Run the language server for .ruleset and .ddl files")
    .option("--stdio", "Talk to the editor on the standard input and output")
    .option("--clientProcessId <PID>", "End when this process does")
    .action(async ({ stdio }: { stdio?: boolean }) => {
      if (!stdio)
        throw new UsageError("--stdio is missing. An editor starts this command, and talks to it there.");
      (await import("../../editor/server.js")).serve();
    });
}
