import { realpathSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { packageType } from "../../hosts/node/package-type.js";
import { isFile, isSource } from "../../project/sources.js";
import { defineCommand, InputError } from "../common/command.js";

const REGISTER = new URL("../../hosts/node/register.js", import.meta.url).href;

export default defineCommand({
  summary: "Run a program from its sources",
  details:
    "It needs no tsconfig and checks no types. Whatever follows FILE goes to the program, and the\n" +
    "exit status is the program's own.",
  operands: "FILE [ARG...]",
  passThrough: true,
  options: { inspect: { help: "Serve the inspector for the databases that the program opens" } },
  async run({ options, operands: [name, ...args] }) {
    if (!isFile(name)) throw new InputError(`there is no file ${name}.`);
    const file = realpathSync(name);
    // The id tells this process, which stays up for the inspector, from children that inherit the variables.
    if (options.inspect)
      Object.assign(process.env, { RULEWRIGHT_INSPECT: "1", RULEWRIGHT_INSPECT_PID: process.pid });

    // The program takes over this process, so that signals, the terminal and the exit status are its own.
    process.argv.splice(1, Infinity, file, ...(args[0] === "--" ? args.slice(1) : args));
    process.execArgv.push("--import", REGISTER);
    await import(REGISTER);
    const start = (await mustBeImported(file))
      ? () => void import(pathToFileURL(file).href)
      : () => Module.runMain(file);
    // On a fresh stack, so that what the program throws is not taken for a failure of this command.
    setImmediate(start);
    return 0;
  },
});

/** `runMain` would take an ES module for CommonJS unless its package says otherwise. */
async function mustBeImported(file: string): Promise<boolean> {
  if (!isSource(file) || (packageType(file) === "module" && !file.endsWith(".cts"))) return false;
  const { entryFormat } = await import("../../hosts/node/format.js");
  return entryFormat(file) === "module";
}
