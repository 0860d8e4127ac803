import { resolve } from "node:path";
import { printDiagnostics } from "../../project/report.js";
import { readSource, withSlashes } from "../../project/sources.js";
import { InputError } from "../common/errors.js";
import { applyScript } from "./ddl.js";
import { type StoreOptions, storeOf } from "./store.js";
import { summary } from "../../../runtime/admin/index.js";

/** Gives the exit status. */
export async function load(name: string, options: StoreOptions): Promise<number> {
  const store = storeOf(options);
  const file = withSlashes(resolve(name));
  const source = readSource(file);
  if (!source) throw new InputError(`there is no file ${name}.`);
  const { diagnostics, snapshot } =
    source.diagnostics.length > 0
      ? { ...source, snapshot: undefined }
      : await applyScript(store, { file, text: source.text }, options.force ?? false);
  printDiagnostics(diagnostics);
  if (snapshot) console.log(`${store.label} has ${summary(snapshot)}.`);
  return snapshot ? 0 : 1;
}
