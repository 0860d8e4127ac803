import { defineCommand, UsageError } from "../common/command.js";

export default defineCommand({
  summary: "Run the language server for .ruleset and .ddl files",
  options: {
    stdio: { help: "Talk to the editor on the standard input and output" },
    clientProcessId: { value: "PID", help: "End when this process does" },
  },
  async run({ options }) {
    if (!options.stdio)
      throw new UsageError("--stdio is missing. An editor starts this command, and talks to it there.");
    (await import("../../editor/server.js")).serve();
    return 0;
  },
});
