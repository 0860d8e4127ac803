import { expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";

const TABLES = `
  table sale (status enum(draft, paid, 'sent back'), at timestamp optional, total decimal(2), note string,
    tags string[], extra json, page int32, shop references shop)
  table shop (name string, sales references sale[])`;
const INDEXED = `${TABLES} index recent on sale(status, at) index by_total on sale(total) index by_note on sale(note)`;
const pagesOf = (rows) => Array.from(rows, ({ page }) => page);

async function sales(ddl, values) {
  const app = await start(ddl);
  app.rows = app.db.transaction(() => values.map((given, page) => app.Sale.insert({ ...given, page })));
  return app;
}

test.each([TABLES, INDEXED])(
  "enums sort as declared, null comes last and ties stay (schema %#)",
  async (ddl) => {
    const { Sale } = await sales(ddl, [
      { status: "sent back", at: 1, total: 0.1 + 0.2 },
      { status: "paid", at: null, total: -1.5 },
      { status: "paid", at: 5, total: 0.3 },
      { status: "draft", at: 9 },
      { status: "paid", at: 7 },
      { status: "paid", at: 5 },
    ]);
    const { status, at, total } = Sale.expr;
    const paid = Sale.list().where(status.eq("paid"));
    for (const [rows, wanted] of [
      [paid.orderBy(at), [2, 5, 4, 1]],
      [paid.orderBy(at.desc()), [4, 2, 5, 1]],
      [paid.orderBy(at.desc()).where(at.lt(new Date(7))), [2, 5]],
      [Sale.list().orderBy(status.desc(), at), [0, 2, 5, 4, 1, 3]],
      [
        Sale.list()
          .where(status.in(["sent back", "draft"]))
          .orderBy(status),
        [3, 0],
      ],
      [Sale.list().orderBy(total.desc()), [0, 2, 3, 4, 5, 1]],
    ]) {
      const paged = [];
      for (let page = rows.page({ size: 1 }); paged.push(...page.rows) && page.next;)
        page = rows.page({ size: 1, after: page.next });
      expect([pagesOf(rows), pagesOf(paged)]).toEqual([wanted, wanted]);
    }
  },
);

test("a fitting index shows a filter only the rows of the page, in both directions", async () => {
  const values = Array.from({ length: 3000 }, (_, i) => ({
    status: i % 3 ? "paid" : "draft",
    at: i % 7 ? i % 100 : null,
  }));
  const { Sale } = await sales(INDEXED, values);
  const { status, at, rowId } = Sale.expr;
  let tested = 0;
  const paid = Sale.list()
    .where(() => ++tested)
    .where(status.eq("paid"));
  for (const rows of [paid, paid.orderBy(at), paid.orderBy(at.desc()), paid.orderBy(rowId.desc())]) {
    const after = rows.page({ size: 1500 }).next;
    tested = 0;
    expect([rows.page({ size: 20, after }).rows.length, rows.take(20).toArray().length]).toEqual([20, 20]);
    rows.last();
    expect(tested).toBe(21 + 20 + 1);
  }
});

test("a sorted loop gets the rows as they were, but for those that are removed", async () => {
  const { db, Sale, rows } = await sales(INDEXED, [{ total: 3 }, { total: 1 }, { total: 2 }]);
  const seen = [];
  db.transaction(() => {
    for (const sale of Sale.list().orderBy(Sale.expr.total)) {
      if (seen.push(sale.page) === 1) rows[2].remove();
      sale.total += 10;
      Sale.insert({ total: 5 });
    }
  });
  expect(seen).toEqual([1, 0]);
});

test.each(["", "index a on item(twice)"])(
  "sorting sees what a formula has yet to write (%s)",
  async (index) => {
    const { db, Item } = await start(
      `table item (page int32, twice int32 derived) ${index}`,
      "ruleset r { derive item.twice = item.page * 2; }",
    );
    const top = Item.list().orderBy(Item.expr.twice.desc()).take(2);
    db.transaction(() => {
      const items = [1, 3, 2].map((page) => Item.insert({ page }));
      expect(pagesOf(top)).toEqual([3, 2]);
      items[0].page = 4;
      expect(pagesOf(top)).toEqual([4, 3]);
    });
  },
);

test("a cursor is short, and only good for its own table and order", async () => {
  const { Sale, Shop } = await sales(
    TABLES,
    [..."abc"].map((letter) => ({ note: letter + "x".repeat(5000) })),
  );
  const { note, total } = Sale.expr;
  const rows = Sale.list().orderBy(note);
  const { next } = rows.page({ size: 1, after: null });
  expect(next.length).toBeLessThan(64);
  expect(pagesOf(rows.page({ size: 5, after: next }).rows)).toEqual([1, 2]);
  const edited = [...next].flatMap((_, i) => [next.slice(0, i), `${next.slice(0, i)}7${next.slice(i)}`]);
  for (const after of [...edited, `${next}-`, "-".repeat(1e6), "__proto__", 7, [next], {}])
    expect(refusal("invalid_argument", () => rows.page({ size: 1, after }))).toContain(
      "is no cursor for sale rows",
    );
  for (const other of [
    Sale.list(),
    Sale.list().orderBy(note.desc()),
    Sale.list().orderBy(total),
    Shop.list().orderBy(Shop.expr.name),
  ])
    refusal("invalid_argument", () => other.page({ size: 1, after: next }));
});

test("wrong arguments are refused", async () => {
  const { Sale, Shop } = await start(TABLES);
  const [all, { note, tags, extra, status, shop }] = [Sale.list(), Sale.expr];
  for (const count of [-1, 1.5, NaN, "2", undefined]) {
    refusal("invalid_argument", () => all.take(count));
    refusal("invalid_argument", () => all.skip(count));
    refusal("invalid_argument", () => all.page({ size: count }));
  }
  refusal("invalid_argument", () => all.page({ size: 0 }));
  refusal("invalid_argument", () => all.page());
  for (const keys of [[], ["note"], [note.desc], [tags], [extra], [shop], [note.eq("")]])
    refusal("invalid_argument", () => all.orderBy(...keys));
  refusal("invalid_object_type", () => all.orderBy(Shop.expr.name));
  refusal("invalid_argument", () => note.in("abc"));
  refusal("invalid_value", () => status.in(["payed"]));
});

test("removeAll removes all or none, children before their parents, and fires for each", async () => {
  const { db, Part, lines } = await start(
    "table part (page int32, whole references part using parts, parts references part[])",
    "ruleset r { on_delete(part) { log(part.page); } }",
  );
  db.transaction(() => {
    Part.insert({ page: 0 });
    Part.insert({ page: 3, whole: Part.insert({ page: 2, whole: Part.insert({ page: 1 }) }) });
    refusal("object_still_referenced", () => Part.list().take(3).removeAll());
    expect(pagesOf(Part.list())).toEqual([0, 1, 2, 3]);
  });
  refusal("no_open_transaction", () => Part.list().removeAll());
  expect(db.transaction(() => Part.list().where(Part.expr.page.eq(2)).removeAll({ force: true }))).toBe(1);
  expect(
    db.transaction(() => ((Part.list().last().whole = Part.list().first()), Part.list().removeAll())),
  ).toBe(3);
  await db.idle();
  expect([Part.list().size, lines.toSorted()]).toEqual([0, ["0", "1", "2", "3"]]);
});

test("rules sort and page a link's rows, also where those have a field called page", async () => {
  const { db, Sale, Shop, lines, errors } = await start(
    TABLES,
    `import { Sale } from "./app.ddl";
     ruleset r { on_insert(shop) {
       log(shop.sales.page({ size: 1 }).rows[0].page, shop.sales.orderBy(Sale.expr.total.desc()).first()!.page, count(shop.sales.take(2)));
     } }`,
  );
  db.transaction(() => {
    const shop = Shop.insert();
    [1, 9, 5].forEach((total, page) => Sale.insert({ total, page, shop }));
  });
  await db.idle();
  expect([lines, errors]).toEqual([["0 1 2"], []]);
});

test("queries are typed", () => {
  const errors = typeErrors({
    "app.ddl": `${TABLES} table odd (rowId string) unique index one on shop(lower(name))`,
    "main.ts": `import type { Page } from "rulewright";
      import { Odd, Sale, Shop } from "./app.ddl";
      export const { status, at, note, tags, rowId } = Sale.expr;
      export const rows = Sale.list().where(status.in(["paid"]).and(note.matches("a")).and(rowId.gt(1)));
      export const page: Page<Sale> = rows.orderBy(at.desc(), note.lower()).skip(1).take(2).page({ size: 2, after: null });
      rows.where((sale): sale is Sale & { at: number } => sale.at !== null).orderBy(at).last()?.at.toFixed();
      Shop.list().orderBy(Shop.expr.sales.count().desc()).removeAll().toFixed();
      Odd.list().where(Odd.expr.rowId.eq("a").and(Odd.expr.$rowId.eq(1)));
      Shop.find({ name: "a" });
      // @ts-expect-error
      rows.orderBy(Shop.expr.name);
      // @ts-expect-error
      rows.orderBy(tags);
      // @ts-expect-error
      status.in(["payed"]);
      // @ts-expect-error
      at.matches("a");`,
  });
  expect(errors).toEqual([]);
});
