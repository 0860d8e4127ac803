import { counted, importCsv, readDump, restore, summary } from "../../../runtime/admin/index.js";
import { defineCommand } from "../common/command.js";
import { checkFormat, FORMAT } from "./format.js";
import { linesOf, readInput } from "./input.js";
import { progress } from "./progress.js";
import { PATH, storeOf, withSuggestions } from "./store.js";
import { firstSchemaError } from "./stored-schema.js";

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

    const store = storeOf(options);
    const input = await readInput(file, options.encoding);
    if (table === undefined) {
      const snapshot = readDump(input.name, linesOf(input), firstSchemaError);
      await restore(store, snapshot, options.force);
      console.log(`Imported ${summary(snapshot)}.`);
    } else {
      const csv = { name: input.name, text: [...input.text()].join("") };
      const how = { separator, hasDecimalComma: options["decimal-comma"], onProgress: progress("Checking") };
      const added = await withSuggestions(() => importCsv(store, table, csv, how));
      console.log(`Imported ${counted(added, "row")}.`);
    }
    return 0;
  },
});
