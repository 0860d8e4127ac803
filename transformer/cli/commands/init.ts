import { defineCommand } from "../common/command.js";

export default defineCommand({
  summary: "Make a new project, or add Rulewright to an existing one",
  details:
    "In an empty folder it writes a small working program. Otherwise it adds to tsconfig.json and keeps\n" +
    "its comments. It replaces no file, leaves the version of TypeScript alone, and can be run again.",
  operands: "[FOLDER]",
  async run({ operands: [folder = "."] }) {
    const { init } = await import("../init/init.js");
    init(folder);
    return 0;
  },
});
