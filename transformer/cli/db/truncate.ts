import { counted, truncate as truncateTables } from "../../../runtime/admin/index.js";
import { defineCommand } from "../common/command.js";
import { PATH, storeOf, withSuggestions } from "./store.js";

export const truncate = defineCommand({
  summary: "Remove all rows of some tables, or of all",
  details: "The schema stays. Rows that were linked to them are unlinked, and row ids are not used again.",
  operands: "[TABLE...]",
  options: { ...PATH, force: { help: "Needed if there are rows to remove" } },
  async run({ options, operands }) {
    const removed = await withSuggestions(() => truncateTables(storeOf(options), operands, options.force));
    console.log(`Removed ${counted(removed, "row")}.`);
    return 0;
  },
});
