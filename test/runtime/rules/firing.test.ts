import { describe, expect, test } from "vitest";
import { open } from "../../../runtime/index.js";
import { refusal, start } from "../../support/database.js";

const DDL = "table t (name string, x int32, y int32) table u (n int32)";

describe.each(["sync", "background"] as const)("with %s dispatch", (dispatch) => {
  test("rules fire first in, first out: by row, then as subscribed and written", async () => {
    const { db, T, lines } = await start(
      DDL,
      `ruleset first { on_insert(t) { log("a", name); u.insert({ n: x }); } on_insert(t) { log("b", name); } }
       ruleset second { on_insert(u) { log("u", n); } on_insert(t) { log("c", name); } }`,
      { dispatch },
    );
    db.transaction(() => (T.insert({ name: "p", x: 1 }), T.insert({ name: "q", x: 2 })));
    expect(lines.length).toBe(dispatch === "sync" ? 8 : 0);
    await db.idle();
    expect(lines).toEqual(["a p", "b p", "c p", "a q", "b q", "c q", "u 1", "u 2"]);
  });

  test("a change joins the waiting firing, which keeps its old values", async () => {
    const { db, T, lines } = await start(
      DDL,
      `ruleset r { on_update(t.y) { x += 10; } on_update(t.x) { log(rule_context.old.x, x); } }`,
      { dispatch },
    );
    const row = db.transaction(() => T.insert());
    db.transaction(() => row.update({ x: 1, y: 1 }));
    await db.idle();
    expect(lines).toEqual(["0 11"]);
  });

  test("a firing whose anchor has gone is skipped, and the row that takes its slot still fires", async () => {
    const { db, T, lines } = await start(
      DDL,
      `ruleset r {
        on_insert(t) { if (x === 1) { u.insert(); t.remove(); } }
        on_insert(u) { t.insert({ x: 2 }); }
        on_insert(t) { log(x); }
      }`,
      { dispatch },
    );
    db.transaction(() => T.insert({ x: 1 }));
    await db.idle();
    expect(lines).toEqual(["2"]);
  });

  test("a rule that throws is rolled back and reported, and the others run", async () => {
    const seen = [];
    const { db, T } = await start(
      DDL,
      `ruleset r {\n boom: on_insert(t) { x = 1; throw 42; }\n on_insert(t) { y = 1; } }`,
      { dispatch, onError: (error, firing) => seen.push(error, firing) },
    );
    const row = db.transaction(() => T.insert());
    await db.idle();
    expect([row.x, row.y]).toEqual([0, 1]);
    expect(seen).toEqual([42, { ruleset: "r", rule: "boom", file: "app.ruleset", line: 3, row }]);
  });

  test("a chain past maxChainDepth is reported once, by its cycle", async () => {
    const { db, T, errors } = await start(
      DDL,
      `ruleset r { ping: on_update(t.x) { y = x + 1; } pong: on_update(t.y) { x = y + 1; } }`,
      { dispatch, maxChainDepth: 10 },
    );
    const rows = db.transaction(() => [T.insert(), T.insert()]);
    db.transaction(() => rows.forEach((row) => (row.x = 1)));
    await db.idle();
    expect(rows.map((row) => row.x)).toEqual([11, 11]);
    expect(errors.map((error) => error.code)).toEqual(["runaway_rules"]);
    expect(errors[0].message).toMatch(/cycle is r\.ping .* -> r\.pong .* -> r\.ping/);
    db.transaction(() => (rows[0].x = 100));
    await db.idle();
    expect([rows[0].x, errors.length]).toEqual([110, 2]);
  });

  test.each([
    ["rules that multiply", "on_insert(u) { u.insert(); u.insert(); }"],
    ["a loop that feeds itself", "on_insert(u) { for (/u) u.insert(); }"],
    ["a loop that swallows the error", "on_insert(u) { for (/u) try { u.insert(); } catch {} }"],
  ])("maxCascade stops %s", async (_, rule) => {
    const { db, U, T, errors, lines } = await start(
      DDL,
      `ruleset r { ${rule} on_insert(t) { log("ok"); } }`,
      {
        dispatch,
        maxCascade: 1000,
      },
    );
    db.transaction(() => U.insert());
    await db.idle();
    db.transaction(() => T.insert());
    await db.idle();
    expect(errors.map((error) => error.code)).toEqual(["runaway_rules"]);
    expect(U.list().size).toBeLessThan(1100);
    expect([lines, db.stats().pending]).toEqual([["ok"], 0]);
  });
});

test("only net change counts", async () => {
  const { db, T, lines } = await start(
    "table t (x int32, d double, list int8[])",
    `ruleset r { on_change(t) { log(rule_context.event_type); } on_delete(t) { log("gone", x); } }`,
  );
  const row = db.transaction(() => Object.assign(T.insert({ d: NaN, list: [1] }), { x: 1 }));
  db.transaction(() => row.update({ x: 1, d: NaN, list: [1] }));
  db.transaction(() => (row.x++, row.x--));
  db.transaction(() => T.insert().remove());
  db.transaction(() => (row.x++, row.remove()));
  expect(lines).toEqual(["row_insert", "gone 2"]);
});

test("a large commit by the application is no runaway", async () => {
  const { db, T, errors } = await start(DDL, "ruleset r { on_insert(t) { u.insert(); } }", { maxCascade: 1 });
  db.transaction(() => Array.from({ length: 5000 }, () => T.insert()));
  expect([errors, db.stats().invoked]).toEqual([[], 5000]);
});

test("background rules yield to the event loop, so an endless chain can be stopped", async () => {
  const { db, T } = await start(DDL, "ruleset r { on_change(t.x) { if (x >= 0) x = (x + 1) % 1000; } }", {
    dispatch: "background",
    maxChainDepth: Infinity,
    maxCascade: Infinity,
  });
  db.transaction(() => T.insert());
  while (db.stats().invoked < 20_000) await new Promise((resolve) => setTimeout(resolve));
  db.unsubscribe("r");
  await db.idle();
  expect(db.stats()).toMatchObject({ pending: 0, abandoned: 1 });
});

test("rulesets come and go, by value or by name", async () => {
  const { db, T, lines, rulesets } = await start(
    DDL,
    `ruleset a { on_change(t.x, t.y) { log("a"); } } ruleset b { on_insert(t) { log("b"); } }`,
  );
  db.unsubscribe(rulesets.a);
  db.transaction(() => T.insert());
  db.subscribe("a");
  db.subscribe("a");
  db.transaction(() => T.insert());
  expect(lines).toEqual(["b", "b", "a"]);
  expect(db.subscriptions()).toMatchObject([
    { ruleset: "b", rule: "1_t", table: "t", trigger: "on_insert", fields: [] },
    { ruleset: "a", rule: "1_t", table: "t", trigger: "on_change", fields: ["x", "y"] },
  ]);
  expect(refusal("ruleset_not_found", () => db.subscribe("c"))).toContain("a, b");
});

test("a ruleset of another schema is refused", async () => {
  const { rulesets } = await start(DDL, "ruleset r { on_insert(t) {} }");
  const { schema } = await start("table t (name string)");
  await expect(open({ schema, rulesets: [rulesets.r] })).rejects.toMatchObject({ code: "schema_mismatch" });
});

test("without onError, the logger hears of the rule, the row and the error", async () => {
  const logged = [];
  const { db, T } = await start(DDL, `ruleset r { on_insert(t) { throw new Error("no"); } }`, {
    onError: undefined,
    logger: { error: (line) => logged.push(line) },
  });
  db.transaction(() => T.insert());
  expect(logged).toEqual([
    expect.stringMatching(/^Rule r\.1_t \(app\.ruleset:2\) on t row 1 failed: Error: no/),
  ]);
});
