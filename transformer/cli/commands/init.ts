import type { Command } from "commander";
import { addCommand } from "../common/command.js";

export function addInit(program: Command): void {
  addCommand(
    program,
    "init",
    "Make a new project, or add Rulewright to an existing one",
    "In an empty folder it writes a small working program. Otherwise it adds to tsconfig.json and keeps " +
      "its comments. It replaces no file, leaves the version of TypeScript alone, and can be run again.",
  )
    .argument("[FOLDER]")
    .action(async (folder = ".") => (await import("../init/init.js")).init(folder));
}
