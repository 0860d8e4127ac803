import { openApp } from "../load.js";
import { memory } from "../measure.js";

const ROWS = 1e6;

/** The bytes for each of a million rows that have one part each, with that part. */
async function weigh(table) {
  const app = await openApp("totals");
  const before = await memory();
  app.db.transaction(() => {
    for (let i = 0; i < ROWS; i++) app.Part.insert({ value: 1, [table.toLowerCase()]: app[table].insert() });
  });
  const bytes = ((await memory()) - before) / ROWS;
  await app.db.close();
  return bytes;
}

const beyondColumn = (table) => async () => ({ value: (await weigh(table)) - (await weigh("Plain")) });

export default {
  title: "Memory of a derived field, beyond that of an ordinary int32",
  unit: "bytes a row",
  contenders: { sum: beyondColumn("Summed"), count: beyondColumn("Counted") },
  ratios: [
    ["sum", "", "<= 16"],
    ["count", "", "<= 16"],
  ],
};
