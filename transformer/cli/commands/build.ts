import { defineCommand, InputError } from "../common/command.js";

export default defineCommand({
  summary: "Check a project and compile it to JavaScript",
  details: "It follows tsconfig.json, as tsc does, and first builds the projects that it refers to.",
  options: {
    project: { short: "p", value: "PATH", help: "The tsconfig, or its folder (default: the nearest)" },
    watch: { short: "w", help: "Build again after every change" },
  },
  async run({ options }) {
    const { chooseConfig } = await import("../project/files.js");
    const { inBuildOrder } = await import("../project/compiler.js");
    const configFile = chooseConfig(options.project);
    if (!configFile)
      throw new InputError('there is no tsconfig.json here or above. "rulewright init" makes one.');
    const projects = inBuildOrder(configFile);

    if (options.watch) {
      const { watch } = await import("../project/watch.js");
      projects.forEach(watch);
      return 0;
    }
    const { build } = await import("../project/build.js");
    const { report } = await import("../project/report.js");
    return report(projects.flatMap(({ compiler, config }) => build(compiler, config)));
  },
});
