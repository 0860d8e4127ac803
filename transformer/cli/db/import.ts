import { counted, importCsv, readDump, restore, summary } from "../../../runtime/admin/index.js";
import { checkFormat, type FormatOptions } from "./format.js";
import { linesOf, readInput } from "./input.js";
import { progress } from "./progress.js";
import { type StoreOptions, storeOf, withSuggestions } from "./store.js";
import { firstSchemaError } from "./stored-schema.js";

interface ImportOptions extends StoreOptions, FormatOptions {
  readonly encoding?: string;
  readonly separator?: string;
  readonly decimalComma?: boolean;
}

export async function importFile(file: string, options: ImportOptions): Promise<void> {
  const { table, separator } = options;
  checkFormat(file, options);

  const store = storeOf(options);
  const input = await readInput(file, options.encoding);
  if (table === undefined) {
    const snapshot = readDump(input.name, linesOf(input), firstSchemaError);
    await restore(store, snapshot, options.force ?? false);
    console.log(`Imported ${summary(snapshot)}.`);
  } else {
    const csv = { name: input.name, text: [...input.text()].join("") };
    const how = {
      separator,
      hasDecimalComma: options.decimalComma ?? false,
      onProgress: progress("Checking"),
    };
    const added = await withSuggestions(() => importCsv(store, table, csv, how));
    console.log(`Imported ${counted(added, "row")}.`);
  }
}
