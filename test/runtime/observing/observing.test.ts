import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { refusal, start } from "../../support/database.js";

const DDL = "table t (a int32, b int32, c int32)";
const RULES = `ruleset r {
  double: on_update(t.a) { b = a * 2; }
  add: on_update(t.b) { c = b + 1; }
  fussy: on_update(t.c) { if (c > 10) { a = 0; throw new Error("too big"); } }
}`;

async function chain(options) {
  const app = await start(DDL, RULES, options);
  const row = app.db.transaction(() => app.T.insert());
  const set = (a) => app.db.transaction(() => (row.a = a));
  return { ...app, row, set } as Record<string, any>;
}

test("stats count in total and for each rule", async () => {
  const { db, set } = await chain({ dispatch: "background" });
  set(1);
  expect(db.stats()).toMatchObject({ scheduled: 1, pending: 1, invoked: 0 });
  await db.idle();
  set(9);
  await db.idle();
  const stats = db.stats();
  expect(stats).toMatchObject({ scheduled: 6, invoked: 6, pending: 0, abandoned: 0, retried: 0, failed: 1 });
  expect(stats.rules.map((rule) => `${rule.rule} ${rule.invoked} ${rule.failed}`)).toEqual([
    "double 2 0",
    "add 2 0",
    "fussy 2 1",
  ]);
  expect(stats.maxRunTime).toBeGreaterThanOrEqual(stats.meanRunTime);
  expect(stats.meanLatency).toBeGreaterThan(0);
});

test("why names the write that joined a waiting firing", async () => {
  const { db, row, set } = await chain({ dispatch: "background", trace: true });
  set(1);
  set(2);
  await db.idle();
  expect(db.why(row, "b").map(({ field, value }) => `${field} ${value}`)).toEqual(["b 4", "a 2"]);
});

test("statsInterval logs a table of each interval alone", async () => {
  const [clock, tables] = [new TestClock(0), []];
  const { set } = await chain({ clock, statsInterval: 100, logger: { info: (text) => tables.push(text) } });
  set(1);
  clock.advance(200);
  expect(tables).toEqual([
    expect.stringMatching(/time in rules\ntotal +3 +3 .*%\nr\.double +1 +1 /),
    expect.stringMatching(/\ntotal +0 +0 [^\n]*$/),
  ]);
});

test("why follows a value back to the application", async () => {
  const { db, row, set } = await chain({ trace: true });
  set(1);
  set(2);
  expect(db.why(row, "c")).toEqual([
    { ruleset: "r", rule: "add", file: "app.ruleset", line: 4, row, field: "c", old: 3, value: 5 },
    { ruleset: "r", rule: "double", file: "app.ruleset", line: 3, row, field: "b", old: 2, value: 4 },
    { row, field: "a", old: 1, value: 2 },
  ]);
  refusal("invalid_argument", () => db.why(row, "d"));
});

test("the trace keeps firings that failed or wrote nothing, and why ignores their writes", async () => {
  const logged = [];
  const { db, row, set } = await chain({ trace: true, logger: { trace: (line) => logged.push(line) } });
  set(1);
  expect(db.trace().at(-1)).toMatchObject({ rule: "fussy", outcome: "committed", writes: [] });
  set(9);
  const [cause, last] = db.trace().slice(-2);
  expect(last).toMatchObject({
    cause: cause.id,
    outcome: "failed",
    writes: [{ field: "a", old: 9, value: 0 }],
  });
  expect(db.why(row, "a")).toEqual([{ row, field: "a", old: 1, value: 9 }]);
  expect(logged.slice(-3).map((line) => line.split(" ", 2).join(" "))).toEqual([
    "return: r.add",
    "call: r.fussy",
    "exception: r.fussy",
  ]);
});

test("the trace is bounded, and why says where it has run out", async () => {
  const { db, T, row, set } = await chain({ trace: true });
  set(1);
  const other = db.transaction(() => T.insert());
  for (let i = 0; i < 30_000; i++) db.transaction(() => (other.a = i % 2));
  expect(db.trace().length).toBeLessThan(10_000);
  expect(db.why(row, "c")).toMatchObject([{ row, field: "c", value: 3, truncated: true }]);
});

test("why needs the trace", async () => {
  const { db, row } = await chain({});
  expect(refusal("invalid_option", () => db.why(row, "a"))).toContain("trace: true");
});
