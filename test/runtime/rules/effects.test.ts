import { expect, test } from "vitest";
import { start } from "../../support/database.js";

const DDL = "table t (x int32) table u (n int32)";
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

test("an effect runs after its commit, may write, and is waited for", async () => {
  const { db, T, lines } = await start(
    DDL,
    `ruleset r {
      on_insert(t) { after_commit(async (db) => { await sleep(2); db.transaction(() => u.insert({ n: x })); }); x++; }
      on_insert(u) { log(n); }
    }`,
    {},
    { sleep },
  );
  db.transaction(() => T.insert({ x: 1 }));
  await db.idle();
  expect(lines).toEqual(["2"]);
});

test("a rolled-back rule has no effects, and a failed effect is reported", async () => {
  const { db, T, lines, errors } = await start(
    DDL,
    `ruleset r {
      on_insert(t) { after_commit(() => log("never")); throw "rule"; }
      on_insert(t) { after_commit(async () => { throw "effect"; }); after_commit(() => log("next")); }
    }`,
  );
  db.transaction(() => T.insert());
  await db.idle();
  expect([lines, errors]).toEqual([["next"], ["rule", "effect"]]);
});

test.each([
  ["", ["start 9", "start 1", "end 1", "end 9"]],
  [": serial_group(g)", ["start 9", "end 9", "start 1", "end 1"]],
])("effects under `ruleset r %s`", async (attribute, order) => {
  const pause = async (turns) => {
    while (turns-- > 0) await sleep(0);
  };
  const { db, T, lines } = await start(
    DDL,
    `ruleset r ${attribute} {
      on_insert(t) { after_commit(async () => { log("start", x); await pause(x); log("end", x); }); }
    }`,
    {},
    { pause },
  );
  db.transaction(() => [9, 1].map((x) => T.insert({ x })));
  await db.close();
  expect(lines).toEqual(order);
});

test.each([
  "await db.idle()",
  "await db.close()",
  "await sleep(1); await db.idle()",
  "const closed = db.close(); await sleep(1); await closed",
])("an effect that does `%s` gets an error, while others still wait for it", async (code) => {
  const effect = `try { ${code}; } finally { await sleep(5); log("ended"); }`;
  const rules = `ruleset r { on_insert(t) { after_commit(async (db) => { ${effect} }); } }`;
  const { db, T, U, lines, errors } = await start(DDL, rules, {}, { sleep });
  db.transaction(() => T.insert());
  await sleep(0);
  await db.idle();
  expect([lines, errors.map(({ code }) => code)]).toEqual([["ended"], ["would_deadlock"]]);
  expect(db.transaction(() => U.insert()).rowId).toBe(2);
});

test.each([
  "db.close().then(done)",
  "void db.close(); await sleep(3); setTimeout(() => db.close().then(done))",
])("an effect can close its database with `%s`", async (code) => {
  let done;
  const closed = new Promise((resolve) => (done = resolve));
  const rules = `ruleset r { on_insert(t) { after_commit(async (db) => { ${code}; }); } }`;
  const { db, T, errors } = await start(DDL, rules, {}, { sleep, done });
  db.transaction(() => T.insert());
  await closed;
  expect(errors).toEqual([]);
  expect(() => db.transaction(() => {})).toThrow(/closed/);
});

test("an effect may wait for another database", async () => {
  const other = await start(DDL);
  const rules =
    'ruleset r { on_insert(t) { after_commit(async () => { await other.idle(); log("idle"); }); } }';
  const { db, T, lines } = await start(DDL, rules, {}, { other: other.db });
  db.transaction(() => T.insert());
  await db.idle();
  expect(lines).toEqual(["idle"]);
});
