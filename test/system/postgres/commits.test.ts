import { expect, test } from "vitest";
import { dice, visible } from "../../runtime/disk/support.js";
import { EVERYTHING, writeSomething } from "../../runtime/disk/workload.js";
import { refusal } from "../../support/database.js";
import { eventually } from "../../support/project.js";
import { cluster, join } from "./support.js";

const DDL = "table t (n int32 identity, key string optional unique, x int32)";

async function pair(options = {}) {
  const url = cluster.newDatabase();
  const [a, b] = await Promise.all([join(url, DDL, "", options), join(url, DDL, "", options)]);
  const rows = await a.db.commit(() => [a.T.insert({ x: 1 }), a.T.insert({ x: 1 })]);
  await b.db.refresh();
  return { url, a: { ...a, rows }, b: { ...b, rows: [...b.T.list()] } };
}

test("writing takes commit, and nothing shows until it is stored", async () => {
  const { a, b } = await pair();
  refusal("commit_required", () => a.db.transaction(() => a.rows[0].x++));
  const done = a.db.commit(() => ++a.rows[0].x);
  await new Promise(setImmediate);
  expect(a.rows[0].x).toBe(1);
  expect(await done).toBe(2);
  await eventually(() => expect(b.rows[0].x).toBe(2));
  await expect(a.db.commit(async () => a.rows[0].x++)).rejects.toMatchObject({ code: "async_transaction" });
  expect(await a.db.commit(() => [a.db.commit(() => a.rows[0].x++)]).then(([inner]: any) => inner)).toBe(2);
});

test("no update is lost, and retries are counted", async () => {
  const { a, b } = await pair();
  await Promise.all(
    [a, b].map(async ({ db, rows }) => {
      for (let i = 0; i < 100; i++) await db.commit(() => rows[0].x++);
    }),
  );
  await a.db.refresh();
  expect(a.rows[0].x).toBe(201);
  expect(a.db.stats().retried + b.db.stats().retried).toBeGreaterThan(0);
});

test("there is no write skew, by rows or by scans", async () => {
  const { a, b } = await pair();
  await Promise.all(
    [a, b].flatMap(({ db, rows, T }, i) => [
      db.commit(() => rows[0].x + rows[1].x === 2 && (rows[i].x = 0)),
      db.commit(() => T.list().where(T.expr.x.eq(9)).size === 0 && T.insert({ x: 9 })),
    ]),
  );
  await a.db.refresh();
  expect([...a.T.list()].map(({ x }) => x).sort()).toEqual([0, 1, 9]);
});

test("unique fields, identities and ids hold across processes", async () => {
  const { a, b } = await pair();
  const results = await Promise.allSettled(
    [a, b].flatMap(({ db, T }) => [db.commit(() => T.insert({ key: "k" })), db.commit(() => T.insert())]),
  );
  expect(results.flatMap((result: any) => result.reason?.code ?? [])).toEqual([
    "unique_constraint_violation",
  ]);
  const rows = results.flatMap((result: any) => result.value ?? []);
  expect(rows.map(({ n }) => n).sort()).toEqual([3, 4, 5]);
  expect(new Set(rows.map(({ rowId }) => rowId)).size).toBe(3);
});

test("past retryCount a conflict is thrown, but work on other rows needs no retry", async () => {
  const { a, b } = await pair({ retryCount: 0 });
  await Promise.all([a, b].map(({ db, rows }, i) => db.commit(() => rows[i].x++)));
  await Promise.all([a.db.refresh(), b.db.refresh()]);
  const results = await Promise.allSettled([a, b].map(({ db, rows }) => db.commit(() => rows[0].x++)));
  expect(results.flatMap((result: any) => result.reason?.code ?? [])).toEqual([
    "transaction_update_conflict",
  ]);
});

test.each([1, 2, 3])(
  "after random commits in three processes, each holds what a new one reads (seed %i)",
  async (seed) => {
    const url = cluster.newDatabase();
    const rules =
      "ruleset r { on_update(team.members) { down->team.serial; person.nick = person.nick; } on_delete(badge) { note.insert(); } }";
    const apps = [
      await join(url, EVERYTHING, rules),
      await join(url, EVERYTHING, rules),
      await join(url, EVERYTHING),
    ];
    await Promise.all(
      apps.flatMap((app, i) =>
        [0, 1, 2].map(async (caller) => {
          const roll = dice(seed * 100 + i * 10 + caller);
          for (let round = 0; round < 60; round++) {
            await app.db.commit(() => {
              for (let count = 1 + roll(4); count > 0; count--) writeSomething(app, roll);
            });
          }
        }),
      ),
    );
    for (const { db } of [...apps, ...apps]) await db.refresh().then(() => db.idle());
    const fresh = await join(url, EVERYTHING, "", { readOnly: true });
    expect(fresh.Person.list().size).toBeGreaterThan(10);
    for (const app of apps) {
      await app.db.refresh();
      expect(visible(app as any, app.db)).toEqual(visible(fresh as any, fresh.db));
    }
  },
);
