import { realpathSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { packageType } from "../../hosts/node/package-type.js";
import { isFile, isSource } from "../../project/sources.js";
import { InputError } from "../common/errors.js";

const REGISTER = new URL("../../hosts/node/register.js", import.meta.url).href;

export async function run(name: string, args: readonly string[], inspect: boolean): Promise<void> {
  if (!isFile(name)) throw new InputError(`there is no file ${name}.`);
  const file = realpathSync(name);
  // Child processes inherit these variables. The id lets only this process stay alive for the inspector.
  if (inspect) Object.assign(process.env, { RULEWRIGHT_INSPECT: "1", RULEWRIGHT_INSPECT_PID: process.pid });

  // The program takes over this process, so that signals, the terminal and the exit status are its own.
  process.argv.splice(1, Infinity, file, ...(args[0] === "--" ? args.slice(1) : args));
  process.execArgv.push("--import", REGISTER);
  await import(REGISTER);
  const start = (await mustBeImported(file))
    ? () => void import(pathToFileURL(file).href)
    : () => Module.runMain(file);
  // Started later, so that what the program throws is not caught and reported as this command's failure.
  setImmediate(start);
}

/** `runMain` would take an ES module for CommonJS unless its package says otherwise. */
async function mustBeImported(file: string): Promise<boolean> {
  if (!isSource(file) || (packageType(file) === "module" && !file.endsWith(".cts"))) return false;
  const { entryFormat } = await import("../../hosts/node/format.js");
  return entryFormat(file) === "module";
}
