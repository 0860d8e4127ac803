import { defineCommand, InputError } from "../command.js";
import { tableCalled, withRowsOf, workingCopy } from "./contents.js";
import { existing, PATH, pathOf, storeAt } from "./stores.js";
import { counted } from "./words.js";

export const truncate = defineCommand({
  summary: "Remove all rows of some tables, or of all",
  details: "The schema stays. Rows that were linked to them are unlinked, and row ids are not used again.",
  operands: "[TABLE...]",
  options: { ...PATH, force: { help: "Needed if there are rows to remove" } },
  async run({ options, operands }) {
    const store = storeAt(pathOf(options));
    let removed = 0;
    await store.update((stored) => {
      const snapshot = existing(store, stored);
      const copy = workingCopy(snapshot);
      const named = operands.map((name) => copy.tables[tableCalled(snapshot.schema, name)]);
      const tables = named.length > 0 ? [...new Set(named)] : copy.tables;
      removed = tables.reduce((sum, { size }) => sum + size, 0);
      if (removed > 0 && !options.force) {
        throw new InputError(`this would remove ${counted(removed, "row")}. To go ahead, add --force.`);
      }
      for (const table of tables) {
        for (const slot of table.slots()) table.remove(slot);
        copy.finishCommit();
      }
      const firings = snapshot.firings.filter(({ table }) => !tables.includes(copy.table(table)));
      return withRowsOf(copy, { ...snapshot, firings });
    });
    console.log(`Removed ${counted(removed, "row")}.`);
    return 0;
  },
});
