import type { SnapshotStore } from "../../../runtime/persistence/snapshot/snapshot-store.js";
import type { Snapshot } from "../../../runtime/persistence/snapshot/snapshot.js";
import { defineCommand, InputError } from "../command.js";
import { tableCalled, withRowsOf, workingCopy } from "./contents.js";
import { type CsvOptions, readCsv } from "./formats/csv-read.js";
import { readDump } from "./formats/dump-read.js";
import { checkFormat, FORMAT } from "./formats/format.js";
import { type Input, readInput } from "./formats/input.js";
import { existing, PATH, pathOf, storeAt } from "./stores.js";
import { counted, rowCount, summary } from "./words.js";

export const importCommand = defineCommand({
  summary: "Restore an export in JSON Lines, or add the rows of a CSV file to a table",
  details: "An import is all or nothing. With - as FILE it reads the standard input.",
  operands: "FILE",
  options: {
    ...PATH,
    ...FORMAT,
    table: { short: "t", value: "TABLE", help: "The table that CSV rows are added to" },
    force: { help: "Let JSON Lines replace a store that has rows" },
    encoding: { value: "NAME", help: "Such as windows-1252. UTF-8 and UTF-16 are recognised" },
    separator: { value: "CHAR", help: "Between CSV columns. Comma, semicolon, tab and | are recognised" },
    "decimal-comma": { help: "Read 1,5 as one and a half" },
  },
  async run({ options, operands: [file] }) {
    const { table, separator } = options;
    checkFormat(file, options);

    const store = storeAt(pathOf(options));
    const input = await readInput(file, options.encoding);
    if (table === undefined) await restore(store, readDump(input), options.force);
    else await addRows(store, table, input, { separator, hasDecimalComma: options["decimal-comma"] });
    return 0;
  },
});

async function restore(store: SnapshotStore, snapshot: Snapshot, force: boolean): Promise<void> {
  await store.update((stored) => {
    if (stored && rowCount(stored) > 0 && !force) {
      throw new InputError(
        `${store.label} has ${summary(stored)}, which the import would replace. To go ahead, add --force.`,
      );
    }
    return { ...snapshot, nextId: Math.max(snapshot.nextId, stored?.nextId ?? 1) };
  });
  console.log(`Imported ${summary(snapshot)}.`);
}

async function addRows(store: SnapshotStore, name: string, input: Input, options: CsvOptions): Promise<void> {
  let added = 0;
  await store.update((stored) => {
    const snapshot = existing(store, stored);
    const copy = workingCopy(snapshot);
    added = readCsv(input, copy.tables[tableCalled(snapshot.schema, name)], options);
    return withRowsOf(copy, snapshot);
  });
  console.log(`Imported ${counted(added, "row")}.`);
}
