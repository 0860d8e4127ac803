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
