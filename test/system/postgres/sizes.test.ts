import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { PostgresStore } from "../../../runtime/persistence/postgres/postgres-store.js";
import { cluster, join, unreliable } from "./support.js";

const DDL = "table page (text string, n int32, book references book) table book (pages references page[])";
const largestEntry = (url: string) =>
  Number(cluster.sql(url, "select max(octet_length(entry)) from rulewright_store.log"));

test(
  "10,000 rows of 30 kB can be committed at once, migrated and restored",
  { timeout: 300_000 },
  async () => {
    const [url, restored] = [cluster.newDatabase(), cluster.newDatabase()];
    const text = "x".repeat(30_000);
    const first = await join(url, DDL);
    await first.db.commit(() => Array.from({ length: 10_000 }, (_, n) => first.Page.insert({ text, n })));
    await first.db.close();
    expect(largestEntry(url)).toBeLessThan(4_100_000);

    await (await join(url, DDL.replace("n int32", "n int64"))).db.close();
    const snapshot = await new PostgresStore(url).read();
    await new PostgresStore(restored).update(() => snapshot);
    expect(cluster.sql(restored, "select sum(length(text)), sum(n) from rulewright.page")).toBe(
      "300000000|49995000",
    );
  },
);

test("a commit that is sent in pieces reaches others whole, and once even if its answer is lost", async () => {
  const url = cluster.newDatabase();
  const line = await unreliable(url);
  const [writer, follower] = [await join(line.url, DDL), await join(url, DDL)];
  const sizes = new Set<number>();
  const watching = setInterval(() => sizes.add(follower.Page.list().size));
  line.losesAnswerTo = "commit\0";
  await writer.db.commit(() => {
    const pages = Array.from({ length: 100 }, (_, n) => writer.Page.insert({ text: "é".repeat(50_000), n }));
    // The parent is in the last piece, and the order of its children runs against that of the pieces.
    const book = writer.Book.insert();
    for (const page of pages.reverse()) page.book = book;
  });
  await writer.db.commit(() => writer.Book.insert());
  await follower.db.refresh();
  clearInterval(watching);
  expect([line.cuts, follower.Book.list().size]).toEqual([1, 2]);
  expect([...sizes].filter((size) => size % 100 !== 0)).toEqual([]);
  expect([...follower.Book.list().first().pages].map(({ n }) => n)).toEqual(
    Array.from({ length: 100 }, (_, i) => 99 - i),
  );
  expect(cluster.sql(url, "select count(*) from rulewright_store.log")).toBe("4");
});

test("concurrent commits share a batch only up to a size", async () => {
  const url = cluster.newDatabase();
  const { db, Page } = await join(url, DDL);
  const text = "x".repeat(100_000);
  const pages = await Promise.all(Array.from({ length: 60 }, () => db.commit(() => Page.insert({ text }))));
  await Promise.all(pages.map((page) => db.commit(() => page.n++)));
  expect(largestEntry(url)).toBeLessThan(700_000);
});

test("a row that the server cannot hold fails its own commit, and no other", async () => {
  const { db, Page } = await join(cluster.newDatabase(), DDL);
  const texts = ["before", "x".repeat(260_000_000), "after"];
  const results = await Promise.allSettled(texts.map((text) => db.commit(() => Page.insert({ text }).text)));
  expect(results.map((result: any) => result.reason?.code ?? result.value)).toEqual([
    "before",
    "invalid_value",
    "after",
  ]);
});

test("a larger store keeps a longer log, without gaps, and a follower reads it page by page", async () => {
  const url = cluster.newDatabase();
  const { db, Page } = await join(url, DDL);
  const page = await db.commit(() => Page.insert({ text: randomBytes(1_000_000).toString("hex") }));
  // One statement has one `now()`, so its entries are young however slow the machine is. They name a row that
  // is then removed from the records, which shows whether the follower has read the log or the records.
  const append = (count: number) =>
    cluster.sql(
      url,
      `do $$ begin for i in 1..${count} loop
        perform rulewright_store.append('test', token, gen_random_uuid()::text, json_build_object('counters', counters,
          'records', json_build_array(json_build_array('page', ${page.rowId}, json_build_object('text', '', 'n', i))))::text)
          from rulewright_store.head;
      end loop; delete from rulewright_store.records where kind = 'page'; end $$`,
    );
  const log = () =>
    cluster
      .sql(url, "select count(*), max(number) - min(number) + 1 from rulewright_store.log")
      .split("|")
      .map(Number);
  append(2500);
  expect(log()[0]).toBeGreaterThanOrEqual(2500);
  await db.refresh();
  expect(page.n).toBe(2500);

  cluster.sql(url, "update rulewright_store.log set written = written - interval '1 hour'");
  append(1024);
  expect(log()).toEqual([1024, 1024]);
});
