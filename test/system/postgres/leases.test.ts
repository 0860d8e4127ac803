import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { PostgresStore } from "../../../runtime/persistence/postgres/postgres-store.js";
import { compiled } from "../../support/compiled.js";
import { cluster, join, recordedLog, unreliable } from "./support.js";

const DDL = "table tally (n int32, jobs int32) table job (runs int32)";
const block = (ms: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** A program that adds one to the tally, as many times as it is told. */
const counter = () =>
  compiled({
    "s.ddl": DDL,
    "main.js": `import { open } from "rulewright";
      import schema, { Tally } from "./s.ddl.js";
      const db = await open({ schema, path: process.argv[2], retryCount: 100 });
      for (let i = 0; i < Number(process.argv[3]); i++) {
        await db.commit(() => Tally.list().first().n++);
        if (i === 0) console.log("counting");
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      await db.close();`,
  });

test.each([
  [3300, 1],
  [1200, 0],
])(
  "a rule that takes %i ms and reads a contended row completes, with retryCount %i",
  async (ms, retryCount) => {
    const url = cluster.newDatabase();
    const log = recordedLog();
    const rules = `ruleset r { slow: on_insert(job) { /tally.jobs++; block(${ms}); runs++; } }`;
    const { db, Tally, Job } = await join(url, DDL, rules, { retryCount, ...log.options }, { block });
    const tally = await db.commit(() => Tally.insert());
    await counter()
      .start("main.js", url, "Infinity")
      .next(/counting/);
    const job = await db.commit(() => Job.insert());
    expect([job.runs, tally.jobs]).toEqual([1, 1]);
    expect([...new Set(log.lines.map((line) => /Rule r.slow takes \d+ ms/.test(line)))]).toEqual([true]);
  },
);

test("a rewrite that stalls loses the lock, and starts over from what others committed meanwhile", async () => {
  const url = cluster.newDatabase();
  const { db, Tally } = await join(url, DDL);
  const tally = await db.commit(() => Tally.insert());
  const project = counter();
  const seen: unknown[] = [];
  await new PostgresStore(url).update((snapshot) => {
    const [n, jobs] =
      snapshot!.tables[snapshot!.schema.tables.findIndex(({ name }) => name === "tally")].fields;
    // This process stands still until the other one has committed.
    if (seen.push(n[0]) === 1)
      execFileSync(process.execPath, [project.path("main.js"), url, "1"], { timeout: 60_000 });
    jobs[0] = 7;
    return snapshot;
  });
  await db.refresh();
  expect([seen, tally.n, tally.jobs]).toEqual([[0, 1], 1, 7]);
});

test("a rewrite whose answer was lost is not made twice", async () => {
  const url = cluster.newDatabase();
  await (await join(url, DDL)).db.close();
  const line = await unreliable(url);
  let calls = 0;
  await new PostgresStore(line.url).update((snapshot) => {
    if (++calls === 1) line.losesAnswerTo = "commit\0";
    return snapshot;
  });
  expect([calls, line.cuts]).toEqual([1, 1]);
});
