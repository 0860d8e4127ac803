import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { refusal, start } from "../../support/database.js";

const DDL = `table tank (level int32, note string, wait string)`;
const LOW = `ruleset r { low: when(tank, level < 5) { log("low", level); } else { log("fine", level); } }`;

test("the body and else alternate, and removing the row runs neither", async () => {
  const { db, Tank, lines } = await start(DDL, LOW);
  const [tank] = db.transaction(() => [Tank.insert({ level: 1 }), Tank.insert({ level: 9 })]);
  for (const level of [2, 7, 8, 3]) db.transaction(() => (tank.level = level));
  db.transaction(() => tank.remove());
  expect(lines).toEqual(["low 1", "fine 7", "low 3"]);
  expect(db.stats()).toMatchObject({ scheduled: 3, invoked: 3 });
});

test("a firing that is no longer due is skipped", async () => {
  const { db, Tank, lines } = await start(DDL, LOW, { dispatch: "background" });
  const tank = db.transaction(() => Tank.insert({ level: 1 }));
  db.transaction(() => (tank.level = 9));
  await db.idle();
  expect([lines, db.stats()]).toMatchObject([[], { invoked: 0, abandoned: 1, pending: 0 }]);
});

test("a block that throws is tried again at the next change to what the condition reads", async () => {
  const { db, Tank, lines, errors } = await start(
    DDL,
    `ruleset r { low: when(tank, level < 5) { if (!note) throw new Error("no"); log(level); } }`,
  );
  const tank = db.transaction(() => Tank.insert({ level: 1 }));
  db.transaction(() => (tank.note = "ready"));
  expect([lines, errors.length]).toEqual([[], 1]);
  for (const level of [2, 3]) db.transaction(() => (tank.level = level));
  expect(lines).toEqual(["2"]);
});

test("a body that ends its own condition is followed by else", async () => {
  const { db, Tank, lines } = await start(
    DDL,
    `ruleset r { low: when(tank, level < 5) { level += 10; } else { log(level); } }`,
  );
  db.transaction(() => Tank.insert({ level: 1 }));
  expect(lines).toEqual(["11"]);
});

test("subscribing fires the rows whose state differs from what is remembered", async () => {
  const { db, Tank, lines } = await start(DDL, LOW);
  const [a, , c] = db.transaction(() => [1, 2, 8].map((level) => Tank.insert({ level })));
  db.unsubscribe("r");
  db.transaction(() => ((a.level = 6), (c.level = 0)));
  db.subscribe("r");
  expect(lines).toEqual(["low 1", "low 2", "fine 6", "low 0"]);
});

test("with for, the condition has to hold without a break", async () => {
  const clock = new TestClock(0);
  const rules = `ruleset r { low: when(tank, level < 5, { for: wait }) { log("low"); } else { log("fine"); } }`;
  const { db, Tank, lines } = await start(DDL, rules, { clock });
  const tank = db.transaction(() => Tank.insert({ wait: "30m" }));
  const after = (minutes: number, work: () => unknown) => (
    clock.advance(minutes * 60_000),
    db.transaction(work)
  );
  after(29, () => (tank.level = 5));
  after(5, () => (tank.level = 1));
  after(29, () => tank.update({ level: 2, wait: "0s" }));
  expect(lines).toEqual([]);
  clock.advance(60_000);
  expect(lines).toEqual(["low"]);
  after(99, () => (tank.level = 9));
  after(0, () => (tank.level = 0));
  expect(lines).toEqual(["low", "fine", "low"]);
  expect(refusal("invalid_argument", () => db.transaction(() => Tank.insert({ wait: "soon" })))).toMatch(
    '"soon"',
  );
});
