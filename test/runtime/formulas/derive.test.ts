import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactSum } from "../../../runtime/formulas/aggregates/exact-sum.js";
import { refusal, start } from "../../support/database.js";
import { credit, SCHEMA, seed } from "./orders.js";

const PARTS = `table part (own int32, weight int32 derived, depth int32 derived, parent references part, children references part[])`;
const PART_RULES = `ruleset parts {
  derive part.weight = own + sum(children->part.weight);
  derive part.depth = (parent?.depth ?? 0) + 1;
}`;

/** A function for formulas to call, which counts how often they do. */
function spy() {
  const seen = { calls: 0, spy: (value: unknown) => (seen.calls++, value) };
  return seen;
}

test("totals follow inserts, edits, moves and removals, whatever order the formulas are written in", async () => {
  const app = await start(SCHEMA, credit());
  const { db, Customer, Line } = app;
  const { kim, product, purchase, line } = seed(app);
  const figures = () => [purchase.total, kim.balance, product.stock];
  expect(figures()).toEqual([20, 20, 18]);
  db.transaction(() => (line.quantity = 3));
  db.transaction(() => Line.insert({ quantity: 1, purchase, product }));
  expect(figures()).toEqual([40, 40, 16]);
  const lee = db.transaction(() => (purchase.customer = Customer.insert({ credit_limit: 50 })));
  expect([kim.balance, lee.balance]).toEqual([0, 40]);
  db.transaction(() => line.remove());
  expect([...figures(), lee.balance]).toEqual([10, 0, 19, 10]);
});

test("every way of reading gives the current value in the middle of a transaction, and it rolls back", async () => {
  const ddl = `table t (a int32, twice int32 derived unique, other int32 derived) index big on t(a) where other > 5`;
  const { db, T } = await start(ddl, `ruleset r { derive t.twice = a * 2; derive t.other = a + 1; }`);
  const row = db.transaction(() => T.insert({ a: 1 }));
  const reads = [
    () => row.twice,
    () => row.toJSON().twice,
    () => row.writer().twice,
    () => T.find({ twice: row.a * 2 })?.a * 2,
    () =>
      T.list()
        .where(T.expr.twice.ge(row.a * 2))
        .first()?.a * 2,
    () =>
      T.list()
        .where(T.expr.other.eq(row.a + 1))
        .first()?.a * 2,
  ];
  const transaction = db.begin();
  for (const read of reads) {
    row.a += 3;
    expect(read()).toBe(row.a * 2);
  }
  row.a = 50;
  const savepoint = db.begin();
  expect(row.twice).toBe(100);
  savepoint.rollback();
  expect(row.twice).toBe(100);
  transaction.rollback();
  expect(row.twice).toBe(2);
});

test("only its formula writes a derived field, and a value that does not fit rolls everything back", async () => {
  const { db, T } = await start(
    `table t (a int32, half int8 derived)`,
    `ruleset r { derive t.half = a / 2; }`,
  );
  const row = db.transaction(() => T.insert({ a: 4 }));
  expect(refusal("invalid_value", () => db.transaction(() => T.insert({ half: 1 })))).toMatch(
    "t.half is derived",
  );
  refusal("invalid_value", () => db.transaction(() => row.update({ half: 1 })));
  expect(refusal("invalid_value", () => db.transaction(() => (row.a = 3)))).toMatch("t.half cannot hold 1.5");
  const transaction = db.begin();
  row.a = 1000;
  refusal("invalid_value", () => transaction.commit());
  db.transaction(() => ((row.a = 3), (row.a = 6)));
  expect(row.toJSON()).toEqual({ a: 6, half: 3 });
});

test("unique on a derived field is tested at commit, so rows can swap", async () => {
  const { db, T } = await start(
    `table t (a int32, code string derived unique)`,
    "ruleset r { derive t.code = `#${a}`; }",
  );
  const [x, y] = db.transaction(() => [T.insert({ a: 1 }), T.insert({ a: 2 })]);
  db.transaction(() => {
    x.a = 2;
    expect(x.code).toBe(y.code);
    y.a = 1;
  });
  expect(refusal("unique_constraint_violation", () => db.transaction(() => (x.a = 1)))).toMatch('"#1"');
  expect([x.code, y.code]).toEqual(["#2", "#1"]);
});

test("with no row behind a plain step there is no value, and ?. goes on", async () => {
  const { db, A, B } = await start(
    `table a (n int32, plain int32 derived, maybe int32 optional derived, soft int32 derived, b references b) table b (v int32, as references a[])`,
    `ruleset r { derive a.plain = n + b.v; derive a.maybe = n + b.v; derive a.soft = n + (b?.v ?? 100); }`,
  );
  const row = db.transaction(() => A.insert({ n: 1 }));
  expect(row.toJSON()).toEqual({ n: 1, plain: 0, maybe: null, soft: 101 });
  db.transaction(() => (row.b = B.insert({ v: 5 })));
  expect(row.toJSON()).toEqual({ n: 1, plain: 6, maybe: 6, soft: 6 });
});

test("a derived field is a trigger, and rules see it current", async () => {
  const rules = `${credit()} ruleset watch {
    on_update(customer.balance) { log(rule_context.old.balance, balance); }
    on_delete(line) { log("gone", amount); }
  }`;
  const app = await start(SCHEMA, rules);
  const { line } = seed(app);
  app.db.transaction(() => (line.quantity = 5));
  app.db.transaction(() => ((line.quantity = 6), line.remove()));
  expect(app.lines).toEqual(["20 50", "gone 60", "50 0"]);
});

test("a chain 100,000 deep is computed once a row, and a circle in the data is refused", async () => {
  const { db, Part } = await start(PARTS, PART_RULES);
  const parts = db.transaction(() => {
    const made = [Part.insert({ own: 1 })];
    while (made.length < 100_000) made.push(Part.insert({ own: 1, parent: made.at(-1) }));
    return made;
  });
  expect([parts[0].weight, parts.at(-1).depth]).toEqual([100_000, 100_000]);
  expect(db.stats().invoked).toBe(200_000);
  const message = refusal("formula_cycle", () =>
    db.transaction(() => (parts[99_997].parent = parts[99_999])),
  );
  expect(message).toMatch(/part\.\w+ of row \d+ reads part\.\w+ of row \d+ reads/);
  expect([parts[0].weight, parts[99_997].parent]).toEqual([100_000, parts[99_996]]);
});

test.each([
  "sum(spy(purchase->line.value))",
  "max(spy(line.value)) ?? 0",
  "count(spy(/line.value) > bound)",
  "some(spy(line.value) > bound) ? 1 : 0",
  "avg(spy(line.value) * bound) ?? 0",
  "count(sum(spy(purchase->line.value)) > bound)",
])("one changed row of 2,000 costs %s a few steps", async (formula) => {
  const seen = spy();
  const { db, Customer, Purchase, Line } = await start(
    `table customer (bound int32, result double derived, purchases references purchase[])
     table purchase (customer references customer, lines references line[])
     table line (value int32, purchase references purchase)`,
    `ruleset r { derive customer.result = ${formula}; }`,
    {},
    { spy: seen.spy },
  );
  const purchase = db.transaction(() => Purchase.insert({ customer: Customer.insert({ bound: 3 }) }));
  const lines = db.transaction(() =>
    Array.from({ length: 2000 }, (_, value) => Line.insert({ value, purchase })),
  );
  seen.calls = 0;
  db.transaction(() => (lines[1999].value = 0));
  db.transaction(() => lines[1998].remove());
  db.transaction(() => Line.insert({ value: 7, purchase }));
  expect(seen.calls).toBeLessThanOrEqual(8);
});

test("changing all children of a parent runs each formula once a row", async () => {
  const seen = spy();
  const { db, P, C } = await start(
    `table p (cs references c[]) table c (v int32, share double derived, p references p)`,
    `ruleset r { derive c.share = spy(v / sum(p.cs->C:c.v)); }`,
    {},
    { spy: seen.spy },
  );
  const p = db.transaction(() => P.insert());
  const children = db.transaction(() => Array.from({ length: 1000 }, () => C.insert({ v: 1, p })));
  seen.calls = 0;
  db.transaction(() => children.forEach((child, i) => (child.v = i === 0 ? 3002 : 2)));
  expect([seen.calls, children[0].share]).toEqual([1000, 3002 / 5000]);
});

test("a value that has gone leaves no trace in a floating-point sum", async () => {
  const { db, S, V } = await start(
    `table s (total double derived, top double optional derived) table v (x double)`,
    `ruleset r { derive s.total = sum(/v.x); derive s.top = max(/v.x); }`,
  );
  const s = db.transaction(() => ([0.1, 0.2, 0.3].map((x) => V.insert({ x })), S.insert()));
  expect(s.total).toBe(0.6);
  for (const x of [1e16, NaN, Infinity, -Infinity, 1.7e308, 5e-324]) {
    const rows = db.transaction(() => [V.insert({ x }), V.insert({ x })]);
    expect(s.total).toBe(x === 5e-324 ? 0.6 : x + x);
    db.transaction(() => rows.forEach((row) => row.remove()));
    expect([s.total, s.top]).toEqual([0.6, 0.3]);
  }
});

test("a sum over an array is rounded once too", async () => {
  const { db, S } = await start(
    `table s (xs double[], total double derived)`,
    `ruleset r { derive s.total = sum(xs); }`,
  );
  expect(db.transaction(() => S.insert({ xs: [1e16, 1, -1e16] })).total).toBe(1);
});

test("an exact sum of two numbers rounds as the processor does", () => {
  fc.assert(
    fc.property(fc.double(), fc.double(), fc.double(), (a, b, passing) => {
      const sum = new ExactSum();
      for (const value of [a, passing, b]) sum.add(value, 1);
      sum.add(passing, -1);
      expect(sum.toNumber()).toBe(a + b + 0);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("a sum of 64-bit integers is exact beyond 2 ** 53", async () => {
  const { db, S, V } = await start(
    `table s (total int64 derived) table v (x int64)`,
    `ruleset r { derive s.total = sum(/v.x); }`,
  );
  const s = db.transaction(() => S.insert());
  expect(s.total).toBe(0n);
  db.transaction(() => [2n ** 53n - 1n, 2n, 2n ** 60n].map((x) => V.insert({ x })));
  expect(s.total).toBe(2n ** 53n + 1n + 2n ** 60n);
});

test("a function that a formula calls can neither write nor look rows up", async () => {
  let act = () => {};
  const { db, T } = await start(
    `table t (a int32, b int32 derived)`,
    `ruleset r { derive t.b = (act(), a); }`,
    {},
    { act: () => act() },
  );
  for (act of [() => T.insert(), () => T.list().size]) {
    expect(refusal("invalid_argument", () => db.transaction(() => T.insert()))).toMatch(
      "formula, check or condition",
    );
  }
});

test("a derived field has exactly one formula, which cannot be unsubscribed", async () => {
  const ddl = `table t (a int32, b int32 derived)`;
  await expect(start(ddl)).rejects.toMatchObject({
    code: "ruleset_required",
    message: expect.stringMatching("t.b"),
  });
  const two = `ruleset r { derive t.b = a; } ruleset s { derive t.b = 1; }`;
  await expect(start(ddl, two)).rejects.toMatchObject({ code: "invalid_argument" });
  const { db } = await start(ddl, `ruleset r { derive t.b = a; }`);
  refusal("ruleset_required", () => db.unsubscribe("r"));
});
