import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { start } from "../../support/database.js";

const DDL = "table job (name string, at int64 optional, every int32)";
const RULES = `ruleset r { on_time(job.at) { log(name, now()); if (every > 0) at = now() + every; } }`;

async function jobs(options = {}) {
  const clock = new TestClock(1000);
  const app = await start(DDL, RULES, { clock, ...options }, { now: () => clock.now() });
  const add = (values) => app.db.transaction(() => app.Job.insert(values));
  return { ...app, clock, add } as Record<string, any>;
}

test("times fire in order, once, and never for null or 0", async () => {
  const { add, clock, lines } = await jobs();
  for (const [name, at] of Object.entries({ b: 1200, a: 1100, none: null, zero: 0, late: 9000 }))
    add({ name, at });
  clock.advance(99);
  expect(lines).toEqual([]);
  clock.advance(5000);
  expect(lines).toEqual(["a 1100", "b 1200"]);
});

test("a time moves, rolls back and is cancelled with its row", async () => {
  const { db, add, clock, lines } = await jobs();
  const [moved, kept, cleared, removed] = ["moved", "kept", "cleared", "removed"].map((name) =>
    add({ name, at: 1100 }),
  );
  db.transaction(() => ((moved.at = 1300), (cleared.at = null), removed.remove()));
  expect(() => db.transaction(() => ((kept.at = 1200), kept.nothing()))).toThrow();
  clock.advance(1000);
  expect(lines).toEqual(["kept 1100", "moved 1300"]);
});

test("a rule can set its next time", async () => {
  const { add, clock, lines } = await jobs();
  add({ name: "tick", at: 1010, every: 10 });
  clock.advance(35);
  expect(lines).toEqual(["tick 1010", "tick 1020", "tick 1030"]);
});

test("idle fires what is overdue, but does not wait for the future", async () => {
  const { db, add, lines } = await jobs({ dispatch: "background" });
  add({ name: "past", at: 5 });
  add({ name: "future", at: 2000 });
  await db.idle();
  expect(lines).toEqual(["past 1000"]);
});

test("many times fire in order", async () => {
  const { db, Job, clock, lines } = await jobs();
  const times = Array.from({ length: 20_000 }, (_, i) => 1001 + ((i * 7919) % 20_000));
  db.transaction(() => times.forEach((at) => Job.insert({ name: "j", at })));
  clock.advance(30_000);
  expect(lines).toEqual(times.sort((a, b) => a - b).map((time) => `j ${time}`));
});

test("the real clock fires soon, waits for the far future, and leaves no timer", async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
  const { db, Job, lines } = await start(DDL, RULES, {}, { now: () => "" });
  db.transaction(() => {
    Job.insert({ name: "far", at: Date.now() + 2 ** 32 });
    Job.insert({ name: "soon", at: Date.now() + 5 });
  });
  await expect.poll(() => lines).toEqual(["soon "]);
  const before = timers();
  await db.close();
  expect([lines, timers()]).toEqual([["soon "], before - 1]);
});

test("a time that passes while its ruleset is unsubscribed fires later, although another rule has used it", async () => {
  const clock = new TestClock(0);
  const rules = 'ruleset a { on_time(job.at) { log("a"); } } ruleset b { on_time(job.at) { log("b"); } }';
  const { db, Job, lines } = await start(DDL, rules, { clock, trace: true });
  db.transaction(() => [100, 200].forEach((at) => Job.insert({ at })));
  clock.advance(100);
  db.unsubscribe("b");
  clock.advance(100);
  db.subscribe("b");
  await db.idle();
  expect(lines).toEqual(["a", "b", "a", "b"]);
  const writes = db.trace().flatMap(({ writes }) => writes);
  expect(writes.filter(({ event }) => event === "row_time").map(({ field }) => field)).toEqual([
    "at",
    "at",
    "at",
  ]);
});

test("a field that holds seconds fires at once, with one warning on the real clock only", async () => {
  const warningsFor = async (at: number, options = {}) => {
    const warnings: string[] = [];
    const logger = { warn: (line: string) => warnings.push(line) };
    const { db, Job, lines } = await start(DDL, "ruleset r { on_time(job.at) { log(name); } }", {
      logger,
      ...options,
    });
    for (const name of ["a", "b"]) {
      db.transaction(() => Job.insert({ name, at }));
      await db.idle();
    }
    await db.close();
    expect(lines).toEqual(["a", "b"]);
    return warnings;
  };
  expect(await warningsFor(4_000_000_000)).toEqual([
    expect.stringMatching(/job\.at holds 4000000000, .* seconds/),
  ]);
  expect(await warningsFor(Date.now() - 1000)).toEqual([]);
  expect(await warningsFor(4_000_000_000, { clock: new TestClock() })).toEqual([]);
});
