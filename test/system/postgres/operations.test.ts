// PostgreSQL as people run it.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startCluster } from "../../support/cluster.js";
import { eventually } from "../../support/project.js";
import { cluster, fixture, join } from "./support.js";

const DDL = fixture("shop.ddl");
const WIDER = DDL.replace("alarms int32", "alarms int64");

cluster.sql(cluster.newDatabase(), "alter system set wal_level = logical");
cluster.stop();
cluster.start();
cluster.sql(cluster.newDatabase(), "create role analyst; create role intern");

async function newStore() {
  const url = cluster.newDatabase();
  await (await join(url, DDL)).db.close();
  return url;
}

describe.each([
  ["a new store", newStore],
  ["a store of the first release", async () => cluster.newDatabase(fixture("format-1.sql"))],
])("%s", (_, create) => {
  test("takes commits and a migration under a publication, and a subscriber follows", async () => {
    const url = await create();
    cluster.sql(url, "create publication everything for all tables");
    const before = await join(url, DDL);
    await before.db.commit(() => before.Item.insert({ alarms: 41 }));
    await before.db.close();

    const copy = await newStore();
    const slot = url.split("/").at(-1);
    cluster.sql(
      copy,
      "truncate rulewright_store.head, rulewright_store.about, rulewright_store.records, rulewright_store.log, rulewright_store.writers",
    );
    cluster.sql(url, `select pg_create_logical_replication_slot('${slot}', 'pgoutput')`);
    cluster.sql(
      copy,
      `create subscription ${slot} connection '${url}' publication everything with (create_slot = false)`,
    );
    onTestFinished(() => void cluster.sql(copy, `drop subscription ${slot}`));
    await eventually(() =>
      expect(cluster.sql(copy, "select count(*) from pg_subscription_rel where srsubstate <> 'r'")).toBe("0"),
    );

    const { db, Item } = await join(url, WIDER);
    await db.commit(() => Item.insert({ alarms: 42n }));
    const alarms = "select alarms from rulewright.item where alarms > 1 order by 1";
    await eventually(() => expect(cluster.sql(copy, alarms)).toBe("41\n42"));
  });

  test("keeps the grants on its views through a migration with renames", async () => {
    const url = await create();
    cluster.sql(
      url,
      `grant select on rulewright.item to analyst with grant option; grant select (price) on rulewright.item to intern;
        grant select on rulewright.event to public; create view names as select name from rulewright.shop;
        alter default privileges grant select on tables to intern`,
    );
    const ddl = `${WIDER.replace("price", "cost").replace("due double", "due double, price string").replace("table event", "table news")} table event (secret string)`;
    await join(url, ddl, "", { migrate: { rename: { "item.price": "item.cost", event: "news" } } });
    const holds = (check: string) => cluster.sql(url, `select has_${check}`) === "t";
    expect(holds("table_privilege('analyst', 'rulewright.item', 'select with grant option')")).toBe(true);
    expect(holds("column_privilege('intern', 'rulewright.item', 'cost', 'select')")).toBe(true);
    expect(holds("column_privilege('intern', 'rulewright.item', 'price', 'select')")).toBe(false);
    expect(holds("table_privilege('analyst', 'rulewright.news', 'select')")).toBe(true);
    expect(holds("table_privilege('analyst', 'rulewright.event', 'select')")).toBe(false);
    expect(cluster.sql(url, "select count(*) from names")).toBe(
      cluster.sql(url, "select count(*) from rulewright.shop"),
    );
  });

  test("is followed by a reader on a hot standby, where a writer is refused", async () => {
    const url = await create();
    const standby = await cluster.startStandby();
    onTestFinished(() => standby.remove());
    const standbyUrl = url.replace(`:${cluster.port}/`, `:${standby.port}/`);
    const reader = await join(standbyUrl, DDL, "", { readOnly: true });
    const { db, Shop } = await join(url, DDL);
    await db.commit(() => Shop.insert({ name: "Kiosk" }));
    await eventually(() => expect(reader.Shop.find({ name: "Kiosk" })).toBeDefined());
    await expect(join(standbyUrl, DDL)).rejects.toThrow(/standby, open it with readOnly/);
  });

  test.each([
    ["off", "on"],
    ["remote_apply", "remote_apply"],
  ])("commits under synchronous_commit = %s as under %s", async (configured, effective) => {
    const url = await create();
    cluster.sql(
      url,
      `alter database ${url.split("/").at(-1)} set synchronous_commit = ${configured};
        create table seen (setting text);
        create function note() returns trigger language plpgsql as
          $$ begin insert into public.seen values (current_setting('synchronous_commit')); return null; end $$;
        create trigger note after update on rulewright_store.head execute function note()`,
    );
    const { db, Item } = await join(url, WIDER);
    await db.commit(() => Item.insert());
    expect(cluster.sql(url, "select distinct setting from seen")).toBe(effective);
  });
});

test("a view of one's own outlasts a new field, and blocks a change of type with a clear error", async () => {
  const url = await newStore();
  cluster.sql(url, "create view texts as select text from rulewright.event");
  await join(url, DDL.replace("text string", "text string, level int16"));
  expect(cluster.sql(url, "select count(level) from rulewright.event, texts")).toBe("0");
  await expect(join(url, DDL.replace("text string", "text string, level int32"))).rejects.toThrow(
    /view texts depends on/,
  );
});

test("sslmode=prefer and allow take what the server offers, and require does not fall back", async () => {
  const server = await startCluster();
  onTestFinished(() => server.remove());
  const url = server.newDatabase();
  const usesTls = async (parameters: string) => {
    const { db } = await join(`${url}?application_name=tested${parameters}`, DDL);
    const query =
      "select ssl from pg_stat_ssl join pg_stat_activity using (pid) where application_name = 'tested' order by backend_start desc limit 1";
    const answer = server.sql(url, query);
    await db.close();
    return answer === "t";
  };
  const modes = async () => [await usesTls("&sslmode=prefer"), await usesTls("&sslmode=allow")];

  expect(await modes()).toEqual([false, false]);
  await expect(usesTls("&sslmode=require")).rejects.toThrow(/does not support SSL/);
  vi.stubEnv("PGSSLMODE", "prefer");
  expect(await usesTls("").finally(() => vi.unstubAllEnvs())).toBe(false);
  server.enableTls();
  expect(await modes()).toEqual([true, false]);
  await expect(usesTls("&sslmode=verify-full")).rejects.toThrow(/self.signed certificate/);
  server.enableTls({ isRequired: true });
  expect(await modes()).toEqual([true, true]);
});
