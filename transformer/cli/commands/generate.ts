import type { Command } from "commander";
import { addCommand } from "../common/command.js";

export function addGenerate(program: Command): void {
  addCommand(
    program,
    "generate",
    "Write schemas and rulesets as plain TypeScript, for any other toolchain",
    'shop.ddl becomes shop.ddl.ts, to be imported as "./shop.ddl.js". It takes each FILE (or folder) ' +
      "and the schemas and rulesets that it imports, or else all those beneath the working folder.",
  )
    .argument("[FILE...]")
    .option("-o, --out <DIR>", "Write to this folder (default: beside each source)")
    .option("--check", "Write nothing, and fail if a generated file is missing or out of date")
    .action(async (files: string[], options) => {
      const { generate } = await import("../generate/generate.js");
      process.exitCode = generate(files.length > 0 ? files : ["."], options);
    });
}
