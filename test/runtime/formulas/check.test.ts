import { expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";
import { credit, SCHEMA, seed } from "./orders.js";

function thrownBy(work: () => unknown): any {
  try {
    work();
  } catch (error) {
    return error;
  }
  return expect.fail("Nothing was thrown");
}

test("a failed check rolls the transaction back, and names every failure", async () => {
  const app = await start(SCHEMA, credit());
  const { kim, product, line } = seed(app);
  const error = thrownBy(() => app.db.transaction(() => (line.quantity = 21)));
  expect(error.code).toBe("check_failed");
  expect(error.violations).toEqual([
    {
      ruleset: "credit",
      rule: "within_limit",
      table: "customer",
      rowId: kim.rowId,
      message: "Kim is over the limit",
    },
    {
      ruleset: "credit",
      rule: "in_stock",
      table: "product",
      rowId: product.rowId,
      message: '"stock >= 0" does not hold',
    },
  ]);
  expect([line.quantity, kim.balance, product.stock]).toEqual([2, 20, 18]);
  await expect(app.db.commit(() => (kim.credit_limit = 19))).rejects.toMatchObject({ code: "check_failed" });
});

test("only the end of the outermost transaction counts", async () => {
  const app = await start(SCHEMA, credit());
  const { kim, line } = seed(app);
  app.db.transaction(() => {
    app.db.transaction(() => (line.quantity = 15));
    kim.credit_limit = 150;
  });
  expect(kim.balance).toBe(150);
});

test("a rule that breaks a check fails alone", async () => {
  const app = await start(
    SCHEMA,
    credit(`on_update(customer.name) { credit_limit = 0; after_commit(() => log("sent")); }`),
  );
  const { kim } = seed(app);
  await app.db.commit(() => (kim.name = "Lee"));
  await app.db.idle();
  expect([kim.name, kim.credit_limit, app.errors.map(({ code }) => code), app.lines]).toEqual([
    "Lee",
    100,
    ["check_failed"],
    [],
  ]);
});

test("rule_context.old lets a check forbid a step", async () => {
  const app = await start(SCHEMA, credit(`check(purchase, is_shipped || !rule_context.old?.is_shipped);`));
  const { purchase } = seed(app);
  app.db.transaction(() => (purchase.is_shipped = true));
  refusal("check_failed", () => app.db.transaction(() => (purchase.is_shipped = false)));
  expect(app.db.violations()).toEqual([]);
});

test("a check passes where a plain step has no row, and fails on any falsy value", async () => {
  const { db, A, B } = await start(
    `table a (n int32, b references b) table b (v int32, as references a[])`,
    `ruleset r { check(a, b.v); check(a, n === 0 || b?.v); }`,
  );
  const a = db.transaction(() => A.insert());
  refusal("check_failed", () => db.transaction(() => (a.n = 1)));
  refusal("check_failed", () => db.transaction(() => (a.b = B.insert())));
});

test("rows that break a new check are reported, and refused only when what it reads changes", async () => {
  const warnings: string[] = [];
  const { db, T, rulesets } = await start(
    `table t (a int32, b int32)`,
    `ruleset r { positive: check(t, a > 0); }`,
    {
      rulesets: [],
      logger: { warn: (line: string) => warnings.push(line) },
    },
  );
  const [row] = db.transaction(() => [T.insert(), T.insert({ a: 1 }), T.insert()]);
  db.subscribe(rulesets.r);
  expect(warnings).toEqual([expect.stringMatching(/r\.positive .* 2 of the stored rows/)]);
  expect(db.violations().map(({ rowId }) => rowId)).toEqual([1, 3]);
  db.transaction(() => ((row.b = 1), (row.a = 5), (row.a = 0)));
  refusal("check_failed", () => db.transaction(() => (row.a = -1)));
});
