// Formulas, checks and conditions with several processes.
import { expect, test } from "vitest";
import { type Database, TestClock } from "../../../runtime/index.js";
import { LIMITS, retiring } from "../../runtime/formulas/stores/binding.js";
import { addTank, fill, low, TANK } from "../../runtime/formulas/stores/conditions.js";
import { coding, reserving, WATCH } from "../../runtime/formulas/stores/recomputing.js";
import {
  addCsv,
  addProduct,
  contentsOf,
  IN_STOCK,
  rejection,
  sell,
  shop,
  STOCK,
} from "../../runtime/formulas/stores/support.js";
import { type Version, version } from "../../runtime/history/support.js";
import { eventually } from "../../support/project.js";
import { cluster } from "./support.js";

async function settle(...dbs: Database[]) {
  for (const db of [...dbs, ...dbs]) await db.refresh().then(() => db.idle());
}

const position = (url: string) => cluster.sql(url, "select number from rulewright_store.head");

/** Has two processes commit from the same state, and gives how each commit ended, sorted. */
async function race(
  create: () => Version,
  setUp: (app: any) => unknown,
  ...works: ((app: any) => unknown)[]
) {
  const url = cluster.newDatabase();
  const programs = works.map(create);
  await programs[0].run(url, setUp);
  const dbs = await Promise.all(programs.map(({ open }) => open(url)));
  await settle(...dbs);
  const results = await Promise.allSettled(dbs.map((db, i) => db.commit(() => works[i](programs[i].app))));
  await settle(...dbs);
  expect(dbs.flatMap((db) => db.violations())).toEqual([]);
  expect(dbs[0].stats().retried + dbs[1].stats().retried).toBeGreaterThan(0);
  return {
    ...programs[0].app,
    ends: results.map((result: any) => result.reason?.code ?? "committed").sort(),
  };
}

const ONE_REFUSED = ["check_failed", "committed"];

test("two processes cannot both sell the last item", async () => {
  const { ends, Product } = await race(() => shop(LIMITS), addProduct, sell(5), sell(5));
  expect([ends, Product.list().first().stock]).toEqual([ONE_REFUSED, 0]);
});

const WARD = `table ward (is_staffed bool derived, doctors references doctor[])
  table doctor (is_on_call bool, ward references ward)`;
const IS_STAFFED = "derive ward.is_staffed = some(doctor.is_on_call);";
const addWard = ({ Ward, Doctor }: any) => {
  const ward = Ward.insert({});
  for (let i = 0; i < 2; i++) Doctor.insert({ ward, is_on_call: true });
};
const leave =
  (id: number) =>
  ({ Doctor }: any) =>
    (Doctor.get(id).is_on_call = false);

test.each(["count(doctor.is_on_call) > 0", "count(/doctor.is_on_call) > 0", "is_staffed"])(
  "the check %s holds when two processes change different rows, and neither alone breaks it",
  async (condition) => {
    const create = () => version(WARD, `ruleset r { ${IS_STAFFED} check(ward, ${condition}); }`);
    expect((await race(create, addWard, leave(2), leave(3))).ends).toEqual(ONE_REFUSED);
  },
);

test("a formula follows two changes of which neither alone alters its value", async () => {
  const { Ward } = await race(
    () => version(WARD, `ruleset r { ${IS_STAFFED} }`),
    addWard,
    leave(2),
    leave(3),
  );
  expect(Ward.list().first().is_staffed).toBe(false);
});

test("a unique derived field is unique across processes", async () => {
  const addItems = ({ Item }: any) => [1, 2].map((number) => Item.insert({ number }));
  const renumber =
    (id: number, number: number) =>
    ({ Item }: any) =>
      (Item.get(id).number = number);
  const { ends } = await race(() => coding("number % 10"), addItems, renumber(1, 7), renumber(2, 17));
  expect(ends).toEqual(["committed", "unique_constraint_violation"]);
});

const withReserve = (reserve: number) =>
  shop(`const RESERVE = ${reserve}; function free(n: number) { return n - RESERVE; }
    ruleset stock { derive product.stock = free(received) - sum(sale.quantity); }`);

test.each([
  ["formula", shop(), reserving("1")],
  ["constant", withReserve(0), withReserve(1)],
  ["check", shop(LIMITS), shop(LIMITS.replace(">=", ">"))],
  ["list of rulesets", shop(LIMITS), retiring("limits")],
])(
  "a changed %s stops the older processes, which can return once the newer have gone",
  async (_, old, next) => {
    const url = cluster.newDatabase();
    const older = await old.open(url);
    await older.commit(() => addProduct(old.app));
    const reader = await shop().open(url, { readOnly: true });
    const newer = await next.open(url);
    await rejection(
      "schema_mismatch",
      older.commit(() => sell(1)(old.app)),
    );
    await older.close().catch(() => {});
    await rejection("schema_mismatch", old.open(url));
    await newer.commit(() => sell(2)(next.app));
    await newer.close();
    expect((await old.run(url)).rows[0].stock).toBe(3);
    await reader.refresh();
  },
);

test("a ruleset that one process subscribes later stops those that lack it", async () => {
  const url = cluster.newDatabase();
  const [one, other] = [shop(LIMITS), shop()];
  const [db, lacking] = [await one.open(url, { rulesets: [one.app.rulesets.stock] }), await other.open(url)];
  db.subscribe(one.app.rulesets.limits);
  await db.commit(() => addProduct(one.app));
  await rejection(
    "schema_mismatch",
    lacking.commit(() => addProduct(other.app)),
  );
});

test("layout, labels, order and ordinary rules make no new version, and joining writes no row", async () => {
  const url = cluster.newDatabase();
  const old = shop(`ruleset stock { ${STOCK} ${IN_STOCK} on_insert(sale) { log("sold"); } }`);
  const edited = () =>
    shop(`const OTHER = 1; ruleset stock {
      never_short: check( product, (stock >= 0) ) // A comment.
      on_insert(sale) { log("sold"); }
      on_insert(product) { log(OTHER); }
      ${STOCK}
    }`);
  const [db, next] = [await old.open(url), edited()];
  const newer = await next.open(url);
  await db.commit(() => [addProduct(old.app), sell(1)(old.app)]);
  await settle(db, newer);
  expect([old.lines, next.lines]).toEqual([["sold"], ["1"]]);

  const before = position(url);
  await (await edited().open(url)).close();
  expect(position(url)).toEqual(before);
  expect((await contentsOf(url)).rulesets![0].rules.map(({ trigger }) => trigger)).toEqual([
    "on_insert",
    "on_insert",
  ]);
});

test("a version whose formula fails stops no process", async () => {
  const url = cluster.newDatabase();
  const old = coding("number");
  const db = await old.open(url);
  await db.commit(() => old.app.Item.insert({ number: 3 }));
  await rejection("invalid_value", coding("number / 2").open(url));
  expect((await db.commit(() => old.app.Item.insert({ number: 4 }))).code).toBe(4);
});

test("commits queue no firings for the ordinary rules of a retired ruleset", async () => {
  const url = cluster.newDatabase();
  await shop(`ruleset limits { ${IN_STOCK} on_insert(sale) { log("sold"); } }`).run(url, addProduct);
  await retiring("limits").run(url, sell(1));
  expect((await contentsOf(url)).firings).toEqual([]);
});

test("processes that start together compute a changed formula once", async () => {
  const url = cluster.newDatabase();
  await shop(WATCH).run(url, addProduct);
  const programs = [1, 2, 3].map(() => reserving("1", WATCH));
  await settle(...(await Promise.all(programs.map(({ open }) => open(url)))));
  expect(programs.flatMap(({ lines }) => lines)).toEqual(["nut 5 4"]);
});

test("running processes compute what a tool has imported, before any commit of theirs reads it", async () => {
  const url = cluster.newDatabase();
  const programs = [shop(WATCH), shop(WATCH)];
  const dbs = await Promise.all(programs.map(({ open }) => open(url)));
  const seen = new Set<number | undefined>();
  let isImported = false;
  const readers = dbs.map(async (db, i) => {
    while (!isImported || !seen.has(7))
      seen.add(await db.commit(() => programs[i].app.Product.list().first()?.stock));
  });
  await addCsv(url, "product", "name,received\nbolt,7\n");
  isImported = true;
  await Promise.all(readers);
  await settle(...dbs);
  expect(seen).toEqual(new Set([undefined, 7]));
  expect(programs.flatMap(({ lines }) => lines)).toEqual(["bolt 0 7"]);
});

test.each([3, 0])(
  "a change by a process without the condition fires it once, with retryCount %i",
  async (retryCount) => {
    const url = cluster.newDatabase();
    const errors: unknown[] = [];
    const workers = [1, 2, 3].map(() =>
      version(TANK, low(), { retryCount, onError: (error) => errors.push(error) }),
    );
    const dbs = await Promise.all(workers.map(({ open }) => open(url)));
    const { app, open } = version(TANK);
    const producer = await open(url);
    for (const [work, line] of [[addTank, "low"], [fill(2)], [fill(9), "fine"], [fill(0), "low"]] as const) {
      await producer.commit(() => work(app));
      await Promise.all(dbs.map((db) => settle(db)));
      expect(workers.flatMap(({ lines }) => lines.splice(0))).toEqual(line ? [line] : []);
    }
    expect(errors).toEqual([]);
  },
);

test("a break that a process without the condition makes starts the wait again", async () => {
  const url = cluster.newDatabase();
  const clock = new TestClock(1000);
  const workers = [1, 2].map(() => version(TANK, low(", { for: 100 }"), { clock }));
  const dbs = await Promise.all(workers.map(({ open }) => open(url)));
  const { app, open } = version(TANK);
  const producer = await open(url);
  const linesAfter = async (time: number, ...works: ((app: any) => unknown)[]) => {
    for (const work of works) await producer.commit(() => work(app));
    await settle(...dbs);
    clock.advance(time);
    await settle(...dbs);
    return workers.flatMap(({ lines }) => lines);
  };
  expect(await linesAfter(60, addTank)).toEqual([]);
  expect(await linesAfter(60, fill(9), fill(1))).toEqual([]);
  expect(await linesAfter(40)).toEqual(["low"]);
});

test("a wait that one worker has ended is over for another whose clock is behind", async () => {
  const url = cluster.newDatabase();
  const rules = `${low(", { for: 100 }").replace("alarms", "alarms : serial_group(g)")}
    ruleset first : serial_group(g) { on_insert(tank) { log("first"); } }`;
  const [ahead, behind] = [1000, 1000].map((time) => new TestClock(time));
  const early = version(TANK, rules, { clock: ahead });
  await early.run(url);
  // The firing of the ruleset that this process lacks holds up the condition's, which is left for the other.
  const db = await early.open(url, { rulesets: [early.app.rulesets.alarms] });
  await db.commit(() => addTank(early.app));
  ahead.advance(100);
  await db.close();
  expect(early.lines).toEqual([]);
  const late = version(TANK, rules, { clock: behind });
  await late.open(url);
  await eventually(() => expect(late.lines).toEqual(["first", "low"]));
});

test("a firing that is no longer due counts as skipped", async () => {
  const { app, open, lines } = version(TANK, low(), { dispatch: "background", trace: true });
  const db = await open(cluster.newDatabase());
  await Promise.all([db.commit(() => addTank(app)), db.commit(() => fill(9)(app))]);
  await db.idle();
  expect(lines).toEqual([]);
  expect(db.stats().rules).toMatchObject([{ scheduled: 1, invoked: 0, abandoned: 1 }]);
  expect(db.trace().at(-1)).toMatchObject({ outcome: "skipped" });
});
