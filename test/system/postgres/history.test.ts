import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { testFieldTypes, TYPED, TYPED_ROWS } from "../../runtime/field-types/stores.js";
import { addBill, BILL, billing, CHARGE, GREET, testFirings } from "../../runtime/history/firings.js";
import { expectWhole } from "../../runtime/history/fixture.js";
import { testMigrations } from "../../runtime/history/migrations.js";
import { version } from "../../runtime/history/support.js";
import { eventually } from "../../support/project.js";
import { stores } from "./stores.js";
import { cluster, fixture } from "./support.js";

testMigrations(stores);
testFirings(stores);
testFieldTypes(stores);

test("SQL reads enums, timestamps, decimals and JSON as its own types", async () => {
  const url = cluster.newDatabase();
  await version(TYPED).run(url, ({ T }) => TYPED_ROWS.map((row) => T.insert(row)));
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  const { rows } = await client.query(
    `select status, extract(epoch from at)::text as at, total, notes, pages, tags, times[2] > now() as late,
      pg_typeof(at) || ' ' || pg_typeof(notes) as types from rulewright.t order by "rowId"`,
  );
  expect(rows.map(({ at, total, late }) => [at, total, late])).toEqual([
    [null, "0.000", null],
    ["-62135596800.000000", "-999999999999.999", true],
    ["1769851800.001000", "1.234", null],
  ]);
  expect(rows[1]).toMatchObject({ status: "sent back", pages: [null, [1], "x"], tags: ["b", "a"] });
  expect(rows[1].notes).toMatchObject({ zz: ["NaN", 1e21, {}], "\ufffd\ufffd": "\ufffd" });
  expect(JSON.stringify(rows[1].notes)).toContain('"__proto__":{"a":"\\\\u0000"}');
  expect([rows[2].notes, rows[2].types]).toEqual(["-0", "timestamp with time zone jsonb"]);
});

test("a store of format 2 opens whole", async () => {
  await expectWhole(cluster.newDatabase(fixture("format-2-history.sql")));
});

test.each([{}, { readOnly: true }])(
  "an older schema is refused while a newer one is open with %o, and not after",
  async (options) => {
    const url = cluster.newDatabase();
    const [old, next] = [version("table t (code int32)"), version("table t (code int32 unique)")];
    await old.run(url, ({ T }) => T.insert({ code: 1 }));
    await next.run(url);
    const db = await next.open(url, options);
    await expect(old.run(url)).rejects.toMatchObject({ code: "schema_mismatch" });
    await db.refresh();
    await db.close();

    const rolledBack = await old.open(url);
    expect((await next.run(url)).rows).toEqual([{ code: 1 }]);
    await expect(rolledBack.refresh()).rejects.toMatchObject({ code: "schema_mismatch" });
  },
);

test("a newer process that opens while a rollback waits for its turn is not stopped by it", async () => {
  const url = cluster.newDatabase();
  const [old, next] = [version("table t (code int32)"), version("table t (code int32 unique)")];
  await old.run(url);
  await next.run(url);
  const holder = new pg.Client(url);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query("begin; select pg_advisory_xact_lock(hashtextextended('rulewright', 0))");
  const rollback = old.run(url).catch(({ code }) => code);
  await eventually(() =>
    expect(cluster.sql(url, "select count(*) from pg_locks where not granted")).toBe("1"),
  );
  const db = await next.open(url, { readOnly: true });
  await holder.query("commit");
  expect(await rollback).toBe("schema_mismatch");
  await db.refresh();
});

test("several older processes can start a rollback at once", async () => {
  const url = cluster.newDatabase();
  const olds = [1, 2, 3].map(() => version("table t (code int32)"));
  await olds[0].run(url);
  await version("table t (code int32 unique)").run(url);
  await Promise.all(olds.map((old) => old.run(url, ({ T }) => T.insert())));
  expect((await olds[0].run(url)).rows).toHaveLength(3);
});

test("after a migration by a process without rulesets, commits still queue firings for a renamed field", async () => {
  const url = cluster.newDatabase();
  await version(BILL, "ruleset r { on_update(bill.net) { log(net); } }").run(url, addBill);
  const ddl = "table invoice (sum int32, tax int32)";
  const migrate = { rename: { bill: "invoice", "bill.net": "invoice.sum" } };
  await version(ddl, "", { migrate }).run(url, ({ Invoice }) => Invoice.list().first().sum++);
  expect((await version(ddl, "ruleset r { on_update(invoice.sum) { log(sum); } }").run(url)).lines).toEqual([
    "11",
  ]);
});

test("a rule that a newer version added misses no commit, whichever workers come and go", async () => {
  const url = cluster.newDatabase();
  const [old, next, producer] = [billing(CHARGE), billing(GREET, CHARGE), version(BILL)];
  await old.run(url);
  const db = await next.open(url);
  expect(await old.run(url, addBill)).toMatchObject({ lines: ["charge 10"], warnings: [] });
  await producer.run(url, addBill);
  await eventually(() => expect(next.lines.sort()).toEqual(["charge 10", "greet", "greet"]));
  await db.close();

  expect((await old.run(url, addBill)).lines).toEqual(["charge 10"]);
  await producer.run(url, addBill);
  expect((await next.run(url)).lines.sort()).toEqual(["charge 10", "greet", "greet"]);
});

test.each([
  ["edited", [CHARGE.replace("net", "tax")], 0],
  ["edited while another is added", [GREET, CHARGE.replace("net", "tax")], 3],
])("a rule that is %s fires once for a commit of either version", async (_, rules, greetings) => {
  const url = cluster.newDatabase();
  const [old, next] = [billing(CHARGE), billing(...rules)];
  const dbs = [await old.open(url), await next.open(url)];
  await dbs[0].commit(() => addBill(old.app));
  await dbs[1].commit(() => addBill(next.app));
  await version(BILL).run(url, addBill);
  for (const db of [...dbs, ...dbs]) await db.refresh().then(() => db.idle());
  const count = (word: string) =>
    [...old.lines, ...next.lines].filter((line) => line.startsWith(word)).length;
  expect([count("charge"), count("greet")]).toEqual([3, greetings]);
});

test("when the newer workers have gone, an older one that still runs gets the firings of an edited rule", async () => {
  const url = cluster.newDatabase();
  const old = billing(CHARGE);
  await old.open(url);
  await billing(CHARGE.replace("net", "tax")).run(url);
  await eventually(async () => {
    await version(BILL).run(url, addBill);
    expect(old.lines).toContain("charge 10");
  });
});

test("after a rollback, a rule that is gone does not hold up its serial group, and can be discarded", async () => {
  const url = cluster.newDatabase();
  const serial = (rules: string) => version(BILL, `ruleset r : serial_group() { ${rules} }`);
  const [old, next] = [serial(CHARGE), serial(`greet: ${GREET} ${CHARGE}`)];
  await old.run(url);
  await next.run(url);
  for (let run = 0; run < 2; run++) expect((await old.run(url, addBill)).lines).toEqual(["charge 10"]);
  expect(old.warnings).toEqual([expect.stringContaining("of r.greet")]);
  await old.run(url, undefined, { migrate: { rules: { "r.greet": null } } });
  await old.run(url, addBill);
  expect((await next.run(url)).lines).toEqual([]);
});

test("a time fires once for each rule while two versions run", async () => {
  const url = cluster.newDatabase();
  const clock = new TestClock(0);
  const gates = (rules: string) => version("table gate (at double)", rules, { clock });
  const rule = (text: string) => `on_time(gate.at) { log("${text}"); }`;
  const versions = [
    gates(`ruleset a { ${rule("a old")} }`),
    gates(`ruleset a { ${rule("a new")} } ruleset b { ${rule("b")} }`),
  ];
  const dbs = [await versions[0].open(url), await versions[1].open(url)];
  await dbs[0].commit(() => versions[0].app.Gate.insert({ at: 100 }));
  await dbs[1].refresh();
  clock.advance(100);
  await Promise.all(dbs.map((db) => db.idle()));
  expect(versions.flatMap(({ lines }) => lines.map((line) => line[0])).sort()).toEqual(["a", "b"]);
});
