import { SOURCE_EXTENSIONS } from "../../project/sources.js";
import { defineCommand, UsageError } from "../common/command.js";

export default defineCommand({
  summary: "Report mistakes and type errors, and write nothing",
  details:
    "It checks each FILE (or folder) and what that imports, and needs no tsconfig. With no FILE it\n" +
    "checks the project, or the working folder if there is no tsconfig.json.",
  operands: "[FILE...]",
  options: {
    project: { short: "p", value: "PATH", help: "The tsconfig, or its folder (default: the nearest)" },
  },
  async run({ options, operands }) {
    if (options.project && operands.length > 0)
      throw new UsageError("give either --project or FILE, not both.");
    const { chooseConfig, expandOperands } = await import("../project/files.js");
    const { checkFiles, checkProject } = await import("../project/check.js");
    const { report } = await import("../project/report.js");
    const configFile = operands.length > 0 ? undefined : chooseConfig(options.project);
    if (configFile) return report(checkProject(configFile));
    return report(checkFiles(expandOperands(operands.length > 0 ? operands : ["."], SOURCE_EXTENSIONS)));
  },
});
