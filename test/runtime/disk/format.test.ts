import fs from "node:fs";
import { join } from "node:path";
import { open as openLmdb } from "lmdb";
import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { keyOf, addChecksum, verifyChecksum } from "../../../runtime/persistence/disk/records.js";
import { fingerprint, program, scratch, visible } from "./support.js";

/** format-1/ was written by the first release, and is never to be written again. */
const fixture = (name: string) => fs.readFileSync(new URL(`format-1/${name}`, import.meta.url));
const RULES = `ruleset rules {
  ring: on_time(item.due) { alarms++; }
  log: on_update(item.price) { shop.note = \`\${rule_context.old.price} to \${price}\`; }
}`;

function copyOfFixture() {
  const path = scratch();
  fs.mkdirSync(path);
  fs.writeFileSync(join(path, "data.mdb"), fixture("data.mdb"));
  return path;
}

test("a store of format 1 opens with its rows, link order, counters, used times and owed firing", async () => {
  const app = program(`${fixture("shop.ddl")}`, RULES);
  const db = await app.open(copyOfFixture(), { clock: new TestClock(5000) });
  await db.idle();
  expect(
    visible(app, db)
      .flat()
      .sort((a, b) => a.rowId - b.rowId),
  ).toEqual([
    { rowId: 1, number: 1, name: "Café 😀", scores: [-1n, 2n ** 62n], note: "0.1 to 2.5", items: [3, 2] },
    { rowId: 2, price: 2.5, due: 1000, alarms: 1, shop: 1 },
    { rowId: 3, price: NaN, due: 3000, alarms: 1, shop: 1 },
  ]);
  expect(db.transaction(() => app.Shop.insert())).toMatchObject({ rowId: 5, number: 3 });
});

test("a newer format is refused untouched", async () => {
  const path = copyOfFixture();
  const lmdb = openLmdb({
    path: join(path, "data.mdb"),
    encoding: "binary",
    keyEncoding: "binary",
    overlappingSync: false,
  });
  const key = keyOf("about");
  const about = JSON.parse(`${verifyChecksum(key, lmdb.get(key))}`);
  lmdb.putSync(key, addChecksum(key, Buffer.from(JSON.stringify({ ...about, format: 3 }))));
  await lmdb.close();
  const before = fingerprint(path);
  for (const persistence of ["on", "reset"] as const) {
    await expect(program("table t ()").open(path, { persistence })).rejects.toMatchObject({
      code: "store_too_new",
    });
  }
  expect(fingerprint(path)).toEqual(before);
});
