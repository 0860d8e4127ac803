import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { eventually } from "../../support/project.js";
import { cluster, join } from "./support.js";

const DDL = "table job (n int32 identity, steps int32, due double) table tally (done int32)";

test.each(["sync", "background"])(
  "with %s dispatch, each firing and effect happens once despite conflicts",
  async (dispatch) => {
    const url = cluster.newDatabase();
    const effects: number[] = [];
    const rules = "ruleset r { on_insert(job) { /tally.done++; after_commit(() => effects.push(n)); } }";
    const apps = [
      await join(url, DDL, rules, { dispatch }, { effects }),
      await join(url, DDL, rules, { dispatch }, { effects }),
    ];
    const tally = await apps[0].db.commit(() => apps[0].Tally.insert());
    await Promise.all(
      apps.map(async ({ db, Job }) => {
        for (let i = 0; i < 50; i++) await db.commit(() => Job.insert());
        await db.idle();
      }),
    );
    await apps[0].db.refresh();
    expect(tally.done).toBe(100);
    expect(effects.sort((a, b) => a - b)).toEqual(Array.from({ length: 100 }, (_, i) => i + 1));
    expect(apps.map(({ db }) => db.stats())).toMatchObject([
      { invoked: 50, pending: 0 },
      { invoked: 50, pending: 0 },
    ]);
  },
);

test("with sync dispatch, commit resolves after its cascade, and a runaway is stopped", async () => {
  const errors: any[] = [];
  const rules = "ruleset r { on_change(job.steps) { if (steps < 3000 || n > 1) steps++; } }";
  const { db, Job } = await join(cluster.newDatabase(), DDL, rules, {
    onError: (error: any) => errors.push(error.code),
  });
  expect((await db.commit(() => Job.insert())).steps).toBe(3000);
  expect((await db.commit(() => Job.insert())).steps).toBe(10_000);
  expect(errors).toEqual(["runaway_rules"]);
});

test("a process without the ruleset leaves its firings to one that has it, also a later one", async () => {
  const url = cluster.newDatabase();
  const seen: string[] = [];
  const rules = `ruleset r {
    on_update(job.steps) { seen.push(rule_context.old.steps + ">" + steps); }
    on_delete(job) { seen.push("gone " + steps); }
  }`;
  await (await join(url, DDL, rules, {}, { seen })).db.close();
  const { db, Job } = await join(url, DDL);
  const job = await db.commit(() => Job.insert());
  for (let i = 0; i < 2; i++) await db.commit(() => job.steps++);
  await db.idle();
  await (await join(url, DDL, rules, {}, { seen })).db.idle();
  expect(seen).toEqual(["0>2"]);
  await db.commit(() => job.remove());
  await eventually(() => expect(seen).toEqual(["0>2", "gone 2"]));
});

test("a ruleset that no process has any more can be unsubscribed by name", async () => {
  const url = cluster.newDatabase();
  const owed = () => cluster.sql(url, "select count(*) from rulewright_store.records where kind = '$firing'");
  await (await join(url, DDL, "ruleset old { on_insert(job) { steps++; } }")).db.close();
  const { db, Job } = await join(url, DDL);
  await db.commit(() => Job.insert());
  expect(owed()).toBe("1");
  db.unsubscribe("old");
  await db.commit(() => Job.insert());
  expect(owed()).toBe("0");
});

test("a serial group keeps its order across processes", async () => {
  const url = cluster.newDatabase();
  const events: number[] = [];
  const rules = `ruleset r : serial_group() { on_insert(job) {
    after_commit(async () => { events.push(n); await sleep(n % 3); events.push(-n); });
  } }`;
  const apps = [
    await join(url, DDL, rules, {}, { events, sleep }),
    await join(url, DDL, rules, {}, { events, sleep }),
  ];
  await Promise.all(
    apps.map(async ({ db, Job }) => {
      for (let i = 0; i < 20; i++) await db.commit(() => Job.insert());
      await db.idle();
    }),
  );
  expect(events).toEqual(Array.from({ length: 40 }, (_, i) => [i + 1, -i - 1]).flat());
});

test("each time fires once, although every process watches it", async () => {
  const url = cluster.newDatabase();
  const clock = new TestClock(0);
  const rules = "ruleset r { on_time(job.due) { steps++; } }";
  const apps = [await join(url, DDL, rules, { clock }), await join(url, DDL, rules, { clock })];
  const jobs = await apps[0].db.commit(() => [100, 200, 900].map((due) => apps[0].Job.insert({ due })));
  await apps[1].db.refresh();
  clock.advance(500);
  await Promise.all(apps.map(({ db }) => db.idle()));
  await (await join(url, DDL, rules, { clock })).db.idle();
  await apps[0].db.refresh();
  expect(jobs.map(({ steps }: any) => steps)).toEqual([1, 1, 0]);
});
