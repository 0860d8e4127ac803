import { expect, onTestFinished, test } from "vitest";
import { Connection } from "../../../runtime/persistence/postgres/connection.js";
import { cluster, join } from "./support.js";

function connect() {
  const connection = new Connection(cluster.newDatabase());
  onTestFinished(() => connection.close());
  return connection;
}

test("processes that open, commit and close beside busy ones lose nothing", async () => {
  const url = cluster.newDatabase();
  const [ddl, rules] = ["table job (key string, runs int32)", "ruleset r { on_insert(job) { runs++; } }"];
  await join(url, ddl, rules);
  const producer = await join(url, ddl);
  let isBusy = true;
  const producing = (async () => {
    while (isBusy) await producer.db.commit(() => producer.Job.insert());
  })();
  for (let i = 0; i < 30; i++) {
    const { db, Job } = await join(url, ddl, rules, { dispatch: "background" });
    await db.commit(() => Job.insert({ key: `visitor ${i}` }));
    await db.close();
  }
  isBusy = false;
  await producing;
  expect(cluster.sql(url, "select count(*) from rulewright.job where key <> ''")).toBe("30");
});

test("a connection refuses a second user, and the first goes on", async () => {
  const connection = connect();
  const first = connection.once((session) => session.query("select 1 as one"));
  await expect(connection.once((session) => session.query("select 2"))).rejects.toThrow(/already in use/);
  expect(await first).toEqual([{ one: 1 }]);
});

test("the server says whether a transaction is open", async () => {
  const connection = connect();
  await connection.once((session) => session.query("begin"));
  expect(connection.isInTransaction).toBe(true);
  await connection.once((session) => session.commit());
  expect(connection.isInTransaction).toBe(false);
});

test("a commit that the server answers with ROLLBACK fails", async () => {
  const aborted = connect().once(async (session) => {
    await session.begin(1000);
    await session.query("select 1 / 0").catch(() => {});
    await session.commit();
  });
  await expect(aborted).rejects.toThrow(/rolled the transaction back/);
});
