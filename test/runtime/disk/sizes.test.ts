import { join } from "node:path";
import { open as openLmdb } from "lmdb";
import { expect, test } from "vitest";
import { crashCopy, program, scratch } from "./support.js";

async function largestRecord(path: string) {
  const lmdb = openLmdb({ path: join(path, "data.mdb"), encoding: "binary", keyEncoding: "binary" });
  const sizes = [...lmdb.getRange().map(({ value }) => value.length)];
  await lmdb.close();
  return Math.max(...sizes);
}

test("firings that carry large rows are stored in small records, and each runs once", async () => {
  const path = scratch();
  const ddl = "table page (text string) table tally (removed int32, length int32)";
  const rules = `ruleset r { on_delete(page) { /tally.removed++; /tally.length += text.length; slowly(); } }`;
  const slowly = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
  const app = program(ddl, rules, { slowly });
  const db = await app.open(path, { dispatch: "background" });
  await db.commit(() => {
    app.Tally.insert();
    for (let n = 0; n < 100; n++) app.Page.insert({ text: "x".repeat(30_000) });
  });
  await db.commit(() => [...app.Page.list()].forEach((page) => page.remove()));
  await db.commit(() => app.Page.insert());
  expect(app.Tally.list().first().removed).toBeLessThan(90);
  const copy = crashCopy(path);
  expect(await largestRecord(copy)).toBeLessThan(140_000);

  const later = program(ddl, rules, { slowly() {} });
  await (await later.open(copy)).idle();
  expect(later.Tally.list().first()).toMatchObject({ removed: 100, length: 3_000_000 });
});

test.each([
  ["whole characters", ["é".repeat(700_000), "", "😀".repeat(400_000)]],
  ["a surrogate pair that is split between two", ["x".repeat(2_000_000) + "\ud83d", "\ude00", "y"]],
])("strings that are too long to be joined come back: %s", async (_, lines) => {
  const path = scratch();
  const app = program("table page (lines string[])");
  const db = await app.open(path);
  await db.commit(() => [["before"], lines, ["after"]].forEach((lines) => app.Page.insert({ lines })));
  await db.close();
  await app.open(path);
  const stored = [...app.Page.list()].map((page) => page.lines);
  expect(JSON.stringify(stored) === JSON.stringify([["before"], lines, ["after"]])).toBe(true);
});
