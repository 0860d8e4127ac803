import fs from "node:fs";
import { join } from "node:path";
import { open as openLmdb } from "lmdb";
import { expect, test } from "vitest";
import { rebuild } from "../../../runtime/admin/index.js";
import { addChecksum, keyOf, verifyChecksum } from "../../../runtime/persistence/disk/records.js";
import { program, scratch } from "./support.js";

const app = program("table bill (note string) table payer (name string)");

/** 2,000 bills in one record, and 3 payers in another. `change` makes one more commit. */
async function storeWith(change = () => {}) {
  const path = scratch();
  const db = await app.open(path);
  await db.commit(() => {
    for (let n = 0; n < 2000; n++) app.Bill.insert({ note: `bill ${n}.` });
    for (const name of ["Ada", "Bo", "Cy"]) app.Payer.insert({ name });
  });
  await db.commit(change);
  await db.close();
  return path;
}

/** As the first release writes it. */
async function removeCounts(path: string) {
  const lmdb = openLmdb({
    path: join(path, "data.mdb"),
    encoding: "binary",
    keyEncoding: "binary",
    overlappingSync: false,
  });
  const key = keyOf("head");
  const head = { ...JSON.parse(verifyChecksum(key, lmdb.get(key)).toString()), counts: undefined };
  lmdb.putSync(key, addChecksum(key, Buffer.from(JSON.stringify(head))));
  await lmdb.close();
}

const flipByte = (bytes: Buffer, at: number) => (bytes[at] ^= 0xff);

/** Damages each place that holds `text`, and gives the report's lines on tables. */
async function report(path: string, text: string, harm: (bytes: Buffer, at: number) => unknown = flipByte) {
  const file = join(path, "data.mdb");
  const bytes = fs.readFileSync(file);
  for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) harm(bytes, at);
  fs.writeFileSync(file, bytes);
  const { losses } = await rebuild(path, scratch(), () => () => {});
  return losses.filter((line) => line.startsWith("Table"));
}

test.each([true, false])("a rebuild names each table's loss (with the head's counts: %s)", async (counts) => {
  const path = await storeWith();
  if (!counts) await removeCounts(path);
  expect(await report(path, "bill 1000.")).toEqual([
    "Table bill: 0 rows saved, 2,000 lost.",
    "Table payer: 3 rows saved, 0 lost.",
  ]);
});

test.each([
  [true, "2,000", "0"],
  [false, "an unknown number", "an unknown number"],
])("a record whose start is gone (with the head's counts: %s)", async (counts, bills, payers) => {
  const path = await storeWith();
  if (!counts) await removeCounts(path);
  expect(await report(path, "bill 0.", (bytes, at) => bytes.fill(0, at - 10_100, at))).toEqual([
    `Table bill: 0 rows saved, ${bills} lost.`,
    `Table payer: 3 rows saved, ${payers} lost.`,
  ]);
});

test("rows that come back with older values, or after their removal, are counted", async () => {
  const path = await storeWith(() => {
    const [ada, bo] = app.Payer.list();
    ada.name = "Adelaide";
    bo.remove();
    app.Payer.insert({ name: "Di" });
  });
  expect(await report(path, "Adelaide")).toEqual([
    "Table bill: 2,000 rows saved, 0 lost.",
    "Table payer: 3 rows saved, 1 lost, 1 saved with older values, 1 back after removal.",
  ]);
});
