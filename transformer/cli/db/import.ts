import { importCsv, readDump, restore, type SnapshotStore, summary } from "../../../runtime/admin/index.js";
import { counted } from "../../../runtime/util/text.js";
import { checkFormat, type FormatOptions } from "./format.js";
import { type Input, linesOf, readInput } from "./input.js";
import { progress } from "./progress.js";
import { type StoreOptions, storeOf, withSuggestions } from "./store.js";
import { firstSchemaError } from "./stored-schema.js";

interface ImportOptions extends StoreOptions, FormatOptions {
  readonly encoding?: string;
  readonly separator?: string;
  readonly decimalComma?: boolean;
  readonly decimalPoint?: boolean;
  readonly dateOrder?: "dmy" | "mdy" | "ymd";
  readonly firstYear?: string;
  readonly timeZone?: string;
  readonly ignoreColumn?: readonly string[];
  readonly extraRows?: "skip" | "keep";
  readonly quotedEmpty?: "null" | "text";
}

export async function importFile(file: string, options: ImportOptions): Promise<void> {
  checkFormat(file, options);
  const store = storeOf(options);
  const input = await readInput(file, options.encoding);
  if (options.table !== undefined) return addRows(store, options.table, input, options);
  const snapshot = readDump(input.name, linesOf(input), firstSchemaError);
  await restore(store, snapshot, options.force ?? false);
  console.log(`Imported ${summary(snapshot)}.`);
}

async function addRows(
  store: SnapshotStore,
  table: string,
  input: Input,
  options: ImportOptions,
): Promise<void> {
  const file = { name: input.name, text: [...input.text()].join("") };
  const { added, notes } = await withSuggestions(() =>
    importCsv(store, table, file, {
      separator: options.separator,
      decimalSign: options.decimalComma ? "," : options.decimalPoint ? "." : undefined,
      dateOrder: options.dateOrder,
      firstYear: options.firstYear === undefined ? undefined : Number(options.firstYear),
      timeZone: options.timeZone,
      ignoredColumns: options.ignoreColumn ?? [],
      extraRows: options.extraRows,
      quotedEmpty: options.quotedEmpty,
      onProgress: progress("Checking"),
    }),
  );
  for (const note of notes) console.error(note);
  console.log(`Imported ${counted(added, "row")}.`);
}
