import { expect, test } from "vitest";
import { fingerprint, program, scratch, visible } from "./support.js";

const OLD = `table shop (code int16, name string, items references item[])
table item (price int32, code int16, shop references shop)`;

async function oldStore() {
  const path = scratch();
  const app = program(OLD);
  const db = await app.open(path);
  await db.commit(() => {
    const shop = app.Shop.insert({ code: 7, name: "a" });
    for (const code of [7, 8]) app.Item.insert({ price: 5, code, shop });
  });
  await db.close();
  return path;
}

async function reopened(path: string, ddl: string, migrate = {}) {
  const app = program(ddl);
  const db = await app.open(path, { migrate });
  const rows = visible(app, db).flat();
  await db.close();
  return rows.sort((a, b) => a.rowId - b.rowId);
}

test("what only adds, reorders or widens migrates by itself", async () => {
  const path = await oldStore();
  const ddl = `table item (serial int32 identity, code int16, price int64 optional, shop references shop,
      maker references shop using made where item.code = shop.code)
    table shop (name string, code int16 unique, tags string[], items references item[] using shop, made references item[])
    table extra (n int8)`;
  const expected = [
    { rowId: 1, name: "a", code: 7, tags: [], items: [2, 3], made: [2] },
    { rowId: 2, serial: 1, code: 7, price: 5n, shop: 1, maker: 1 },
    { rowId: 3, serial: 2, code: 8, price: 5n, shop: 1 },
  ];
  expect(await reopened(path, ddl)).toEqual(expected);
  expect(await reopened(path, ddl)).toEqual(expected);
});

test.each([
  ["a dropped field", OLD.replace("price int32, ", ""), /drop field item.price \(could lose data\)/],
  ["a narrowed type", OLD.replace("int32", "uint32"), /change item.price from int32 to uint32/],
  ["a dropped table", "table shop (code int16, name string)", /drop table item/],
  ["a dropped relationship", OLD.replace(/, \w+ references \w+(\[\])?/g, ""), /drop relationship/],
  ["a broken unique index", OLD.replace("int32", "int32 unique"), /Rows 2 and 3 both have item.price = 5/],
])("%s is refused with the plan, and changes nothing", async (_, ddl, message) => {
  const path = await oldStore();
  const before = fingerprint(path);
  await expect(reopened(path, ddl)).rejects.toMatchObject({
    code: "migration_needed",
    message: expect.stringMatching(message),
  });
  expect(fingerprint(path)).toEqual(before);
});

test("migrate names what to rename and drop, and may stay in the program", async () => {
  const path = await oldStore();
  const ddl =
    "table store (code int16, items references item[]) table item (cost int32, code int16, shop references store)";
  const migrate = { rename: { shop: "store", "item.price": "item.cost" }, drop: ["shop.name"] };
  for (let run = 0; run < 2; run++) {
    expect((await reopened(path, ddl, migrate)).slice(0, 2)).toEqual([
      { rowId: 1, code: 7, items: [2, 3] },
      { rowId: 2, cost: 5, code: 7, shop: 1 },
    ]);
  }
});
