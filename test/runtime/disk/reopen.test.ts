import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { crashCopy, dice, program, scratch, visible } from "./support.js";
import { EVERYTHING, transact } from "./workload.js";
import { runsOf } from "../../support/runs.js";

const [app, twin, watcher] = [1, 2, 3].map(() => program(EVERYTHING));
const seeds = Array.from({ length: Number(process.env.SEEDS ?? runsOf(8)) }, (_, i) => i + 1);

test.each(seeds)(
  "a store that is closed and reopened goes on as one that stayed in memory (%i)",
  async (seed) => {
    const path = scratch();
    const [roll, twinRoll, chance] = [dice(seed), dice(seed), dice(-seed)];
    const memory = await twin.open(undefined);
    let db = await app.open(path);
    const reader = await watcher.open(path, { readOnly: true });
    for (let step = 0; step < 400; step++) {
      transact(db, app, roll);
      transact(memory, twin, twinRoll);
      if (chance(2) === 0) await db.idle();
      if (chance(25) === 0) {
        await db.close();
        db = await app.open(path);
        expect(visible(app, db)).toEqual(visible(twin, memory));
      }
      if (chance(seed % 2 ? 20 : 200) === 0) {
        await db.idle();
        await reader.refresh();
        expect(visible(watcher, reader)).toEqual(visible(twin, memory));
      }
    }
    await db.idle();
    await reader.close();
    const survivor = await watcher.open(crashCopy(path));
    expect(visible(watcher, survivor)).toEqual(visible(twin, memory));
    expect(visible(twin, memory).flat().length).toBeGreaterThan(100);
  },
);

test("the file stays in proportion to the rows, and is whole at every stage of a sweep", async () => {
  const path = scratch();
  const ddl = "table page (version int32, text string)";
  const [writer, other] = [program(ddl), program(ddl)];
  const db = await writer.open(path);
  const reader = await other.open(path, { readOnly: true });
  const roll = dice(1);
  const add = () => writer.Page.insert({ text: "x".repeat(roll(4000)) });
  const pages = await db.commit(() => Array.from({ length: 300 }, add));
  for (let step = 1; step <= 1500; step++) {
    await db.commit(() => {
      for (let i = 0; i < 8; i++) pages[roll(300)].version = step;
      const at = roll(300);
      pages[at].remove();
      pages[at] = add();
    });
    if (step % 7 !== 0 || step % 500 > 250) continue;
    await reader.refresh();
    expect(visible(other, reader)).toEqual(visible(writer, db));
    const copy = program(ddl);
    if (step % 5 === 0) {
      expect(visible(copy, await copy.open(path, { readOnly: true }))).toEqual(visible(writer, db));
    }
  }
  // 30 MB were written, for 0.6 MB of rows.
  expect(fs.statSync(join(path, "data.mdb")).size).toBeLessThan(8 << 20);
});

test("a commit of many rows, and the removal of most of them, come back", async () => {
  const path = scratch();
  const app = program("table n (value int32 unique, label string)");
  let db = await app.open(path);
  await db.commit(() => {
    for (let value = 0; value < 60_000; value++) app.N.insert({ value, label: `number ${value}` });
  });
  await db.commit(() => {
    for (const row of app.N.list()) if (row.value % 1000 !== 0) row.remove();
  });
  await db.close();
  db = await app.open(path);
  expect(app.N.list().size).toBe(60);
  expect(app.N.find({ value: 59_000 }).label).toBe("number 59000");
  expect(db.transaction(() => app.N.insert({ value: 1 })).rowId).toBe(60_001);
});

test("nothing of an open transaction is stored", async () => {
  const path = scratch();
  const [app, other] = [program("table n (value int32)"), program("table n (value int32)")];
  const db = await app.open(path);
  const row = db.transaction(() => app.N.insert({ value: 1 }));
  const transaction = db.begin();
  row.value = 2;
  await db.idle();
  expect(() => transaction.commit()).toThrow(/rolled back/);
  await other.open(crashCopy(path));
  expect(other.N.list().first().value).toBe(1);
});
