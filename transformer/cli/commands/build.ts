import type { Command } from "commander";
import { addCommand } from "../common/command.js";
import { InputError } from "../common/errors.js";

export function addBuild(program: Command): void {
  addCommand(
    program,
    "build",
    "Check a project and compile it to JavaScript",
    "It follows tsconfig.json, as tsc does, and first builds the projects that it refers to.",
  )
    .option("-p, --project <PATH>", "The tsconfig, or its folder (default: the nearest)")
    .option("-w, --watch", "Build again after every change")
    .action(buildProjects);
}

async function buildProjects(options: { project?: string; watch?: boolean }): Promise<void> {
  const { chooseConfig } = await import("../project/files.js");
  const { inBuildOrder } = await import("../project/compiler.js");
  const configFile = chooseConfig(options.project);
  if (!configFile)
    throw new InputError('there is no tsconfig.json here or above. "rulewright init" makes one.');
  const projects = inBuildOrder(configFile);

  if (options.watch) {
    const { watch } = await import("../project/watch.js");
    return projects.forEach(watch);
  }
  const { build } = await import("../project/build.js");
  const { report } = await import("../project/report.js");
  process.exitCode = report(projects.flatMap(({ compiler, config }) => build(compiler, config)));
}
