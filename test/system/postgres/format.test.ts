import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { visible } from "../../runtime/disk/support.js";
import { cluster, fixture, join, recordedLog } from "./support.js";

const DDL = fixture("shop.ddl");
const RULES = fixture("shop.ruleset").replace(/^import.*/, "");
const events = ({ Event }: any) => [...Event.list()].map(({ text }) => text);

test.each([1, 2])(
  "a store of format %i opens with its rows, link order, counters, used times and waiting firings",
  async (format) => {
    const log = recordedLog();
    const url = cluster.newDatabase(fixture(`format-${format}.sql`));
    const app = await join(url, DDL, RULES, { clock: new TestClock(5000), ...log.options });
    await app.db.idle();
    const rows = visible(app as any, app.db).flat();
    expect(rows.filter((row) => !("text" in row)).sort((a, b) => a.rowId - b.rowId)).toEqual([
      { rowId: 1, number: 1, name: "Café 😀", scores: [-1n, 2n ** 62n], note: "a\0b\ud800", items: [3, 2] },
      { rowId: 2, price: 2.5, due: 1000, alarms: 1, shop: 1 },
      { rowId: 3, price: NaN, due: 3000, alarms: 1, shop: 1 },
      { rowId: 7, number: 3, name: "Annex", scores: [], note: null, items: [] },
    ]);
    expect(events(app)).toEqual(["welcome Café 😀", "0.1 to 2.5", "sold for 7", "welcome Annex"]);
    expect(await app.db.commit(() => app.Shop.insert())).toMatchObject({ rowId: 11, number: 4 });
    expect(log.lines).toEqual([]);
    expect(cluster.sql(url, "select format from rulewright_store.head")).toBe("2");
  },
);

test.each([1, 2])(
  "a store of format %i knows its rulesets, so a process without them queues their firings",
  async (format) => {
    const url = cluster.newDatabase(fixture(`format-${format}.sql`));
    const producer = await join(url, DDL);
    await producer.db.commit(() => producer.Shop.insert({ name: "Kiosk" }));
    const worker = await join(url, DDL, RULES);
    await worker.db.idle();
    expect(events(worker)).toContain("welcome Kiosk");
  },
);

test("a store of format 2 knows which entries of migrate are used up", async () => {
  const url = cluster.newDatabase(fixture("format-2.sql"));
  const withoutNote = DDL.replace("note string optional, ", "");
  await expect(join(url, withoutNote, "", { migrate: { drop: ["shop.note"] } })).rejects.toMatchObject({
    code: "migration_needed",
  });
});

test("a reader leaves the tables of format 1 as they are", async () => {
  const url = cluster.newDatabase(fixture("format-1.sql"));
  const { Item } = await join(url, DDL, "", { readOnly: true });
  expect(Item.list().size).toBe(2);
  expect(() => cluster.sql(url, "select written from rulewright_store.log")).toThrow(/does not exist/);
});

test("a role that does not own the tables of format 1 is warned, and can write", async () => {
  const url = cluster.newDatabase(fixture("format-1.sql"));
  cluster.sql(
    url,
    `create role clerk login password 'hunter2'; grant usage on schema rulewright_store to clerk;
      grant select, insert, update, delete on all tables in schema rulewright_store to clerk`,
  );
  const log = recordedLog();
  const { db, Shop } = await join(url.replace(/app:.*@/, "clerk:hunter2@"), DDL, "", log.options);
  await db.commit(() => Shop.insert({ name: "Kiosk" }));
  expect(log.lines).toEqual([expect.stringMatching(/not upgraded, because this role does not own them/)]);
  expect(cluster.sql(url, "select count(*) from rulewright.shop")).toBe("3");
});
