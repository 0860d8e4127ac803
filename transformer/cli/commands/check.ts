import type { Command } from "commander";
import { addCommand } from "../common/command.js";
import { UsageError } from "../common/errors.js";

export function addCheck(program: Command): void {
  addCommand(
    program,
    "check",
    "Report mistakes and type errors, and write nothing",
    "It checks each FILE (or folder) and what that imports, and needs no tsconfig. With no FILE it " +
      "checks the project, or the working folder if there is no tsconfig.json.",
  )
    .argument("[FILE...]")
    .option("-p, --project <PATH>", "The tsconfig, or its folder (default: the nearest)")
    .action(check);
}

async function check(files: string[], { project }: { project?: string }): Promise<void> {
  if (project && files.length > 0) throw new UsageError("give either --project or FILE, not both.");
  const { SOURCE_EXTENSIONS } = await import("../../project/sources.js");
  const { chooseConfig, expandOperands } = await import("../project/files.js");
  const { checkFiles, checkProject } = await import("../project/check.js");
  const { report } = await import("../project/report.js");
  const configFile = files.length > 0 ? undefined : chooseConfig(project);
  process.exitCode = report(
    configFile
      ? checkProject(configFile)
      : checkFiles(expandOperands(files.length > 0 ? files : ["."], SOURCE_EXTENSIONS)),
  );
}
