import { defineGroup } from "../common/command.js";

const maintenance = (): Promise<typeof import("../db/maintenance.js")> => import("../db/maintenance.js");

export default defineGroup({
  summary: "Examine and change a stored database",
  details:
    "Each command takes the store as --path: the folder or postgres:// URL that a program gives to open.\n" +
    "Without it they use the variable RULEWRIGHT_PATH. What they write fires no rules.",
  commands: {
    load: async () => (await import("../db/load.js")).load,
    shell: async () => (await import("../db/shell/shell.js")).shell,
    export: async () => (await import("../db/export.js")).exportCommand,
    import: async () => (await import("../db/import.js")).importCommand,
    verify: async () => (await maintenance()).verify,
    backup: async () => (await maintenance()).backup,
    compact: async () => (await maintenance()).compact,
    rebuild: async () => (await maintenance()).rebuild,
    truncate: async () => (await import("../db/truncate.js")).truncate,
  },
});
