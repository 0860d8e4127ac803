import { resolve } from "node:path";
import { printDiagnostics } from "../../project/report.js";
import { readSource, withSlashes } from "../../project/sources.js";
import { defineCommand, InputError } from "../common/command.js";
import { applyScript } from "./ddl.js";
import { PATH, storeOf } from "./store.js";
import { summary } from "../../../runtime/admin/index.js";

export const load = defineCommand({
  summary: "Run a .ddl file on a store, all or nothing",
  details:
    'It creates the store if there is none. "table t (...)" replaces a table, as "create table" does not.',
  operands: "FILE",
  options: {
    ...PATH,
    force: { help: "Drop or replace even what has rows" },
    access: { value: ["owner", "group"], help: "Who may use the files of a new store (default: owner)" },
  },
  async run({ options, operands: [name] }) {
    const store = storeOf(options);
    const file = withSlashes(resolve(name));
    const source = readSource(file);
    if (!source) throw new InputError(`there is no file ${name}.`);
    const { diagnostics, snapshot } =
      source.diagnostics.length > 0
        ? { ...source, snapshot: undefined }
        : await applyScript(store, { file, text: source.text }, options.force);
    printDiagnostics(diagnostics);
    if (snapshot) console.log(`${store.label} has ${summary(snapshot)}.`);
    return snapshot ? 0 : 1;
  },
});
