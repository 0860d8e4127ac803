import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { tableOf } from "../../../runtime/rows/handle.js";
import type { Rows } from "../../../runtime/inspector/api/protocol.js";
import { inspected, Item, Odd } from "./support.js";

const idsOf = ({ rows }: Rows) => rows.map(({ id }) => id);
const textsOf = ({ rows }: Rows, column = 0) => rows.map(({ values }) => (values[column] as any).text);

test("pages give every row once and in order, after slots have been used again", async () => {
  const { db, ask, shelf } = await inspected({ rulesets: [] });
  const fill = () => Array.from({ length: 160 }, (_, i) => Item.insert({ shelf: i % 2 ? shelf : null }));
  const first = db.transaction(fill);
  db.transaction(() => first.forEach((item, i) => i % 3 === 0 && item.remove()));
  db.transaction(fill);

  for (const [query, rows] of [
    [{ table: "item" }, Item.list()],
    [{ table: "shelf", row: shelf.rowId, link: "items" }, shelf.items],
  ]) {
    const ids = [];
    for (let offset = 0; offset < rows.size; offset += 50)
      ids.push(...idsOf(await ask("rows", { ...query, offset })));
    expect(ids).toEqual([...rows].map((row) => row.rowId));
    const beyond = await ask("rows", { ...query, offset: 5000 });
    expect(beyond).toMatchObject({ table: "item", total: rows.size });
    expect(idsOf(beyond).at(-1)).toBe(ids.at(-1));
  }
});

test("values of every type arrive exactly, and a long one in full only when asked about", async () => {
  const { db, ask } = await inspected();
  const long = `x${"😀".repeat(500)}`;
  const { rowId } = db.transaction(() => {
    Odd.insert({ big: 2n ** 64n - 1n, ratio: 0.1, nan: NaN, flag: true, tags: ["a", 'b"'] });
    return Odd.insert({ text: long });
  });
  const page = await ask("rows", { table: "odd" });
  expect(page.rows[0].values.map((value: any) => value.text)).toEqual([
    "null",
    "18446744073709551615",
    "0.1",
    "NaN",
    "true",
    '["a", "b\\""]',
  ]);
  expect(textsOf(page)[1]).toBe(`x${"😀".repeat(99)}…`);
  expect((await ask("why", { table: "odd", row: rowId, field: "text" })).value).toEqual({
    kind: "string",
    text: long,
  });
});

test("a link gives its row or its size", async () => {
  const { ask, shelf, depot } = await inspected();
  const { columns, rows } = await ask("rows", { table: "shelf", row: shelf.rowId });
  expect(Object.fromEntries(columns.map(({ name }, i) => [name, rows[0].values[i]]))).toMatchObject({
    depot: { kind: "row", table: "depot", id: depot.rowId, label: "north" },
    items: { kind: "rows", size: 1 },
  });
});

test.each([
  ["BOL", ["bolt", "Bolt (big)"]],
  ["(big", ["Bolt (big)"]],
  ["name=bolt", ["bolt"]],
  ["price = 7", ["Bolt (big)"]],
  ["7", ["Bolt (big)", "nut 7"]],
  ["#3", ["bolt"]],
  ["size=7", []],
])("searching for %s", async (search, names) => {
  const { db, ask } = await inspected();
  db.transaction(() => [Item.insert({ name: "Bolt (big)", price: 7 }), Item.insert({ name: "nut 7" })]);
  const gone = db.transaction(() => Item.insert({ name: "bolt" }));
  db.transaction(() => gone.remove());
  expect(textsOf(await ask("rows", { table: "item", search }))).toEqual(names);
});

test("what is never committed is never seen", async () => {
  const { db, ask, item } = await inspected();
  let isAsking = true;
  const writer = (async () => {
    for (; isAsking; await nextTurn()) {
      const transaction = db.begin();
      item.price = 666;
      Item.insert({ name: "ghost" });
      await undefined;
      transaction.rollback();
      // Its rule writes a price, and fails.
      db.transaction(() => (item.name += "!"));
    }
  })();
  for (let i = 0; i < 30; i++) {
    expect(textsOf(await ask("rows", { table: "item" }), 1)).toEqual(["5"]);
    expect((await ask("rows", { table: "item", search: "ghost" })).total).toBe(0);
  }
  isAsking = false;
  await writer;
  expect(db.stats().failed).toBeGreaterThan(30);
});

test("with a million rows, an answer is one page and no index is left behind", async () => {
  const { db, ask, item } = await inspected({ rulesets: [] });
  db.transaction(() => {
    for (let price = 1; price < 1_000_000; price++) Item.insert({ name: "nail", price });
  });
  const middle = await ask("rows", { table: "item", offset: 500_000 });
  expect(middle.total).toBe(1_000_000);
  expect(textsOf(middle, 1)).toEqual(Array.from({ length: 50 }, (_, i) => String(500_000 + i)));
  expect(idsOf(await ask("rows", { table: "item", row: middle.rows[0].id }))).toEqual([middle.rows[0].id]);
  expect((await ask("rows", { table: "item", search: "nail" })).total).toBe(1000);
  expect(textsOf(await ask("rows", { table: "item", search: "999999" }), 1)).toEqual(["999999"]);
  expect(tableOf(item)).toHaveProperty("byId", undefined);
});
