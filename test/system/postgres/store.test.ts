import { expect, test } from "vitest";
import { PostgresStore } from "../../../runtime/persistence/postgres/postgres-store.js";
import { fill, rowsIn, workbench } from "../../e2e/db/support.js";
import { program } from "../../runtime/disk/support.js";
import { freePort } from "../../support/cluster.js";
import { refusal } from "../../support/database.js";
import { cluster, join } from "./support.js";

const DDL = `table order (select string, big uint64, ratio float optional, tags string[], lines references line[])
  table line (order references order)`;

test("rows can be read with plain SQL, and not written", async () => {
  const url = cluster.newDatabase();
  const { db, Order, Line } = await join(url, DDL);
  const values = { select: "'); drop table x; --", big: 2n ** 64n - 1n, ratio: NaN, tags: ["a b", "\0"] };
  await db.commit(() => Line.insert({ order: Order.insert(values) }));
  const joined =
    'select o.*, l."rowId" from rulewright."order" o join rulewright.line l on l."order" = o."rowId"';
  expect(cluster.sql(url, joined)).toBe(`1|${values.select}|${values.big}|NaN|{"a b",\ufffd}|2`);
  expect(() => cluster.sql(url, "delete from rulewright.line")).toThrow(/read-only/);
});

test("export and import move a database from disk to PostgreSQL and back", async () => {
  const url = cluster.newDatabase();
  const { project, db, pipe } = workbench();
  const rows = await fill(project.path("data"));
  const dump = (await db("export")).output;
  expect((await pipe(dump, "import", "-", "--path", url)).status).toBe(0);
  expect(await rowsIn(url)).toEqual(rows);
  expect((await db("export", "--path", url)).output).toBe(dump);
  expect((await db("verify", "--path", url)).output).toMatch(
    /^postgres:\/\/app@127.0.0.1:\d+\/d\d+ is sound/,
  );
  expect((await db("backup", "again", "--path", url)).status).toBe(0);
  expect(await rowsIn(project.path("again"))).toEqual(rows);
});

test("migrations follow the rules for disk, and a process with the old schema stops", async () => {
  const url = cluster.newDatabase();
  const old = await join(url, "table t (a int16)", "", { logger: { error() {} } });
  await old.db.commit(() => old.T.insert({ a: 5 }));
  await expect(join(url, "table t (b int16)")).rejects.toMatchObject({ code: "migration_needed" });
  const next = await join(url, "table t (b int64, c string)", "", { migrate: { rename: { "t.a": "t.b" } } });
  expect(next.T.list().first().b).toBe(5n);
  await expect(old.db.commit(() => old.T.insert())).rejects.toMatchObject({ code: "schema_mismatch" });
  expect(cluster.sql(url, "select b, c from rulewright.t")).toBe("5|");
});

test("readOnly, load-only and reset mean what they do on disk", async () => {
  const url = cluster.newDatabase();
  await expect(join(url, DDL, "", { readOnly: true })).rejects.toMatchObject({ code: "store_not_found" });
  const writer = await join(url, DDL);
  const row = await writer.db.commit(() => writer.Order.insert());
  const reader = await join(url, DDL, "", { readOnly: true });
  refusal("read_only", () => reader.db.transaction(() => reader.Order.insert()));
  const loaded = await join(url, DDL, "", { persistence: "load-only" });
  loaded.db.transaction(() => loaded.Order.insert());
  expect([loaded.Order.list().size, cluster.sql(url, 'select count(*) from rulewright."order"')]).toEqual([
    2,
    "1",
  ]);
  await join(url, DDL, "", { persistence: "reset" });
  await writer.db.refresh();
  expect(row.exists).toBe(false);
});

test("a restored database still queues firings for the rulesets that it knew", async () => {
  const [ddl, rules] = ["table t (a int32, b int32)", "ruleset r { on_insert(t) { b = a; } }"];
  const [original, restored] = [cluster.newDatabase(), cluster.newDatabase()];
  await (await join(original, ddl, rules)).db.close();
  const { db, pipe } = workbench();
  await db("backup", "--path", original, "data");
  expect((await pipe((await db("export")).output, "import", "--path", restored, "-")).status).toBe(0);

  const producer = await join(restored, ddl);
  await producer.db.commit(() => producer.T.insert({ a: 7 }));
  const worker = await join(restored, ddl, rules);
  await expect.poll(() => worker.T.list().first().b, { timeout: 10_000 }).toBe(7);
});

test("a running process does not take a restored firing for one that it knew", async () => {
  const [ddl, rules] = ["table t (runs int32)", "ruleset r { on_insert(t) { runs++; } }"];
  const url = cluster.newDatabase();
  await (await join(url, ddl, rules)).db.close();
  const { db, T, rulesets } = await join(url, ddl, rules, { rulesets: [] });
  await db.commit(() => T.insert());
  const backup = await new PostgresStore(url).read();
  await db.commit(() => T.insert());
  await new PostgresStore(url).update(() => backup);
  await db.refresh();
  db.subscribe(rulesets.r);
  await db.idle();
  expect([...T.list()].map(({ runs }) => runs)).toEqual([1]);
});

test("a newer format is refused", async () => {
  const url = cluster.newDatabase();
  await (await join(url, DDL)).db.close();
  cluster.sql(url, "update rulewright_store.head set format = 3");
  await expect(join(url, DDL, "", { persistence: "reset" })).rejects.toMatchObject({ code: "store_too_new" });
});

test("a password never appears in an error", async () => {
  const closed = await freePort();
  for (const [url, code] of [
    [`postgres://app:hunter2@127.0.0.1:${cluster.port}/postgres`, "store_failed"],
    [`postgres://127.0.0.1:${closed}/d?user=app&password=hunter2`, "store_failed"],
    [`postgres://app:hun@ter2@127.0.0.1:${closed}/d`, "store_failed"],
    [`postgres://app:hun#ter2@127.0.0.1:${closed}/d`, "invalid_option"],
    [`${cluster.newDatabase()}_missing`, "store_not_found"],
  ]) {
    const error = await program(DDL)
      .open(url)
      .catch((error: any) => error);
    expect(error.code, url).toBe(code);
    expect(`${error.stack}${JSON.stringify(error)}${error.cause}`).not.toMatch(/ter2|s3cret/);
  }
});
