#!/usr/bin/env node
import { runCommandLine } from "./program.js";

// A reader that closes the pipe early, as `head` does, does not make the command fail.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`rulewright: cannot write the output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? undefined : 1);
});

await runCommandLine(process.argv.slice(2));
