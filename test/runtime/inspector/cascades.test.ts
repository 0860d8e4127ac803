import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { Counter, inspected, Item, stock } from "./support.js";

const [ADD_UP, ROLL_UP, REFUSE, EXPIRE, CLIMB] = [0, 1, 2, 3, 4];

test("a cascade is a tree, depth first, from any of its entries", async () => {
  const { db, ask, item, shelf } = await inspected();
  db.transaction(() => {
    item.price = 7;
    Item.insert({ price: 1, shelf });
  });
  const [latest] = (await ask("cascades")).cascades;
  expect(latest).toMatchObject({ firings: 3, failures: 0, root: { writes: [{ field: "price" }] } });
  const cascade = await ask("cascade", { entry: latest.root.id });
  expect(cascade.nodes.map(({ depth, rule }) => [depth, rule])).toEqual([
    [0, undefined],
    [1, ADD_UP],
    [2, ROLL_UP],
    [1, ADD_UP],
  ]);
  expect(cascade.nodes[2].writes).toMatchObject([
    { row: { table: "depot" }, field: "total", old: { text: "5" }, value: { text: "8" } },
  ]);
  expect(await ask("cascade", { entry: cascade.nodes[2].id })).toEqual(cascade);
});

test("cascades can be filtered and paged", async () => {
  const { db, ask, item, depot } = await inspected();
  db.transaction(() => (item.name = "screw"));
  for (let i = 0; i < 60; i++) db.transaction(() => (depot.name = `depot ${i}`));
  const newest = await ask("cascades");
  const older = await ask("cascades", { before: newest.cascades.at(-1)!.root.id });
  expect([newest, older].map((page) => [page.cascades.length, page.hasOlder])).toEqual([
    [50, true],
    [12, false],
  ]);
  expect((await ask("cascades", { only: "fired" })).cascades).toHaveLength(2);
  expect((await ask("cascades", { rule: ROLL_UP })).cascades).toMatchObject([{ root: { id: 0 } }]);

  const { cascades } = await ask("cascades", { only: "failed" });
  expect(cascades).toHaveLength(1);
  const [, failed] = (await ask("cascade", { entry: cascades[0].root.id })).nodes;
  expect(failed).toMatchObject({ rule: REFUSE, outcome: "failed", writes: [{ value: { text: "999" } }] });
  expect(failed.error).toContain("refused screw");
});

test("why follows a value back to the application, through the clock", async () => {
  const clock = new TestClock(1000);
  const { db, ask, shelf, depot } = await inspected({ clock });
  db.transaction(() => (shelf.due = 2000));
  await clock.advance(1000);
  await db.idle();
  const { causes, entry } = await ask("why", { table: "depot", row: depot.rowId, field: "total" });
  expect(causes.map(({ rule, field }) => [rule, field])).toEqual([
    [ROLL_UP, "total"],
    [EXPIRE, "total"],
    [undefined, "due"],
  ]);
  expect((await ask("cascade", { entry })).nodes.map(({ origin }) => origin)).toEqual([
    "clock",
    "rule",
    "rule",
  ]);
});

test("why answers for links", async () => {
  const { ask, shelf, item } = await inspected();
  expect((await ask("why", { table: "shelf", row: shelf.rowId, field: "items" })).causes).toMatchObject([
    { value: { kind: "rows", size: 1 } },
  ]);
  expect((await ask("why", { table: "item", row: item.rowId, field: "shelf" })).causes).toMatchObject([
    { value: { id: shelf.rowId } },
  ]);
});

test("a chain that is longer than the trace says where the record runs out", async () => {
  const { db, ask, shelf } = await inspected();
  const counter = db.transaction(() => Counter.insert({ goal: 9000 }));
  const why = await ask("why", { table: "counter", row: counter.rowId, field: "n" });
  expect(why.causes[0]).toMatchObject({ rule: CLIMB, value: { text: "9000" } });
  expect(why.causes.at(-1)!.truncated).toBe(true);
  expect(why.causes.length + why.omitted).toBeGreaterThan(8000);

  const cascade = await ask("cascade", { entry: why.entry });
  expect(cascade.nodes.map(({ id }) => id)).toContain(why.entry);
  expect((await ask("cascade", { entry: why.entry, offset: 0 })).nodes[0].origin).toBe("lost");
  const forgotten = await ask("why", { table: "shelf", row: shelf.rowId, field: "items" });
  expect(forgotten.causes).toMatchObject([{ truncated: true, value: { size: 1 } }]);
  expect(forgotten.entry).toBeUndefined();
});

test("the status says which rule fired which, and follows subscriptions", async () => {
  const { db, ask, item } = await inspected({ rulesets: [] });
  expect((await ask("overview")).program.rules).toEqual([]);
  db.subscribe(stock);
  const { next } = await ask("status");
  db.transaction(() => item.price++);
  db.unsubscribe(stock);
  expect(await ask("status", { since: next })).toMatchObject({
    fired: [{ rule: ADD_UP }, { rule: ROLL_UP, by: ADD_UP }],
    sizes: [1, 1, 1, 0, 0],
    stats: { invoked: 2 },
    subscribed: [false, false, false, false, false],
  });
  expect((await ask("overview")).program.rules[ADD_UP]).toMatchObject({
    rule: "add_up",
    writes: [["shelf", "total"]],
  });
});
