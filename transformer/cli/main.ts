#!/usr/bin/env node
import { readdirSync } from "node:fs";
import { version } from "../project/package.js";
import { defineGroup, type Command } from "./common/command.js";

const folder = new URL("commands/", import.meta.url);

/** Each file in `commands/` is a command, loaded only when it is called. */
const commands = readdirSync(folder)
  .filter((file) => file.endsWith(".js"))
  .sort()
  .map((file) => [
    file.slice(0, -".js".length),
    async (): Promise<Command> => (await import(new URL(file, folder).href)).default,
  ]);

const rulewright = defineGroup({
  summary: "Build, run and examine programs made of schemas, rulesets and TypeScript",
  details:
    "The exit status is 0 for success, 1 for errors in the input and 2 for a wrong call.\n" +
    '"rulewright --version" prints the version.',
  commands: Object.fromEntries(commands),
});

// A reader that leaves early, as `head` does, is no failure of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`rulewright: cannot write the output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? undefined : 1);
});

const words = process.argv.slice(2);
if (words[0] === "--version" || words[0] === "-v") console.log(version);
// Success leaves the status unset, for a program that `run` has started.
else process.exitCode = (await rulewright.execute("rulewright", words)) || undefined;
