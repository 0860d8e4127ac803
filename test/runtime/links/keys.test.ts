import { expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";
import { scratch } from "../disk/support.js";
import { version } from "../history/support.js";

test.each([
  "table step (list int32, position int32 unique deferred)",
  "table step (list int32, position int32 constraint in_order unique deferred)",
  "table step (list int32, position int32) unique deferred index in_order on step(list, position)",
])("rows swap and shift a deferred key, but cannot keep a duplicate: %s", async (ddl) => {
  const { db, Step } = await start(ddl);
  const steps = db.transaction(() => [1, 2, 3].map((position) => Step.insert({ position })));
  db.transaction(() => steps.forEach((step) => step.position++));
  db.transaction(() => ([steps[0].position, steps[1].position] = [3, 2]));
  refusal("unique_constraint_violation", () => db.transaction(() => Step.insert({ position: 4 })));
  const manual = db.begin();
  steps[0].position = 2;
  refusal("unique_constraint_violation", () => manual.commit());
  expect([...Step.list()].map(({ position }) => position)).toEqual([3, 2, 4]);
});

const STOCK = "table bin (site string, code int32) table box (site string, code int32 optional";
test.each([
  `${STOCK}) unique index place on bin(site, code)
   relationship r (bin.boxes -> box[], box.bin -> bin required, using box(code, site), bin(code, site))`,
  `${STOCK}, bin references bin required where box.site = bin.site and bin.code = box.code)
   unique index place on bin(site, code)`,
])("a value link over two fields holds while both are equal: %s", async (ddl) => {
  const { db, Bin, Box } = await start(ddl);
  db.transaction(() => {
    const box = Box.insert({ site: "a", code: 1 });
    const [otherSite, otherCode] = [Bin.insert({ site: "b", code: 1 }), Bin.insert({ site: "a", code: 2 })];
    expect(box.bin).toBe(null);
    otherCode.code = 1;
    expect(box.bin).toBe(otherCode);
    otherCode.site = "c";
    expect(box.bin).toBe(null);
    box.site = "b";
    expect(box.bin).toBe(otherSite);
    expect(refusal("invalid_argument", () => box.update({ bin: otherCode }))).toContain(
      "box.site = bin.site",
    );
  });
  refusal("invalid_value", () => db.transaction(() => (Box.list().first().code = null)));
});

test("a table can be value-linked to itself within a shared field", async () => {
  const { db, Page } = await start(`
    table page (book int32, id int32, up_id int32, up references page where book = book and id = up_id)
    unique index by_id on page(book, id)`);
  const [top, , below] = db.transaction(() =>
    [
      { book: 1, id: 1 },
      { book: 2, id: 1 },
      { book: 1, id: 2, up_id: 1 },
    ].map((each) => Page.insert(each)),
  );
  expect([below.up, top.up]).toEqual([top, null]);
});

test.each([
  ["table a (n int32 unique deferred) table b (a references a)", /both have a.n = 0/],
  ["table a (n int32) table b (a references a required)", /b.a is required, but b row 3 has no a row/],
  ["singleton table a (n int32) table b (a references a)", /a is a singleton table, but has 2 rows/],
])("a migration is refused while stored rows break %s", async (ddl, message) => {
  const path = scratch();
  const before = version("table a (n int32) table b (a references a)");
  await before.run(path, ({ A, B }) => [A.insert(), A.insert(), B.insert()]);
  await expect(version(ddl).open(path)).rejects.toThrow(message);
  await before.run(path, ({ A, B }) => {
    A.list().first().remove();
    B.list().first().a = A.list().first();
  });
  expect((await version(ddl).run(path)).rows).toHaveLength(2);
});
