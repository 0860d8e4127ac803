import { openApp } from "../load.js";
import { memory } from "../measure.js";

/** This many fill a table's columns, so that no room to grow into is counted. */
const ROWS = 2 ** 20 - 1;

async function weigh(table, valuesFor) {
  const app = await openApp("types", { rulesets: [] });
  const before = await memory();
  for (let start = 0; start < ROWS; start += 1000) {
    app.db.transaction(() => {
      for (let i = start; i < Math.min(start + 1000, ROWS); i++) app[table].insert(valuesFor(i));
    });
  }
  const bytes = ((await memory()) - before) / ROWS;
  await app.db.close();
  return bytes;
}

/** Each table has two fields, one of them optional. The heap's own noise is below the tenth that is kept. */
const perField = (table, valuesFor) => async () => {
  await weigh("Bare", () => ({}));
  const bytes = (await weigh(table, valuesFor)) - (await weigh("Bare", () => ({})));
  return { value: Math.round((bytes / 2) * 10) / 10 };
};

export default {
  title: "Memory of a field, in a million rows",
  unit: "bytes a row",
  contenders: {
    enum: perField("Enums", (i) => ({ a: i % 2 ? "paid" : "sent back", b: i % 3 ? "high" : null })),
    timestamp: perField("Timestamps", (i) => ({ a: 1.8e12 + i, b: i % 3 ? 1.9e12 + i : null })),
    decimal: perField("Decimals", (i) => ({ a: i / 100, b: i % 3 ? i / 7 : null })),
  },
  ratios: [
    ["enum", "", "<= 8"],
    ["timestamp", "", "<= 8"],
    ["decimal", "", "<= 8"],
  ],
};
