import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readings, times } from "../contenders/workload.js";
import { openApp } from "../load.js";
import { wallEach } from "../measure.js";

const ROWS = 1e6;

function scratch() {
  const folder = fs.mkdtempSync(join(tmpdir(), "rulewright-bench-"));
  process.on("exit", () => fs.rmSync(folder, { recursive: true }));
  return join(folder, "store");
}

async function start(contender, options) {
  return (await import(`../contenders/${contender}.js`)).start(1000, { path: scratch(), ...options });
}

const unawaited = (contender, options) => async () => {
  const { set, state, db } = await start(contender, options);
  const count = 200_000;
  const value = await wallEach(count, () => (readings(1000, set).run(count), db?.idle()));
  return { value, group: "loop", result: state() };
};

/** SQLite's calls block, so its callers can only take turns. */
const awaited = (contender, callers, options) => async () => {
  const { set, commit = set, state } = await start(contender, options);
  const count = 10_000;
  return {
    value: await wallEach(count, () => inCallers(callers, count, commit)),
    group: "commit",
    result: state(),
  };
};

export function inCallers(callers, count, commit) {
  const { next } = readings(1000, commit);
  let left = count;
  return Promise.all(
    times(callers, async () => {
      while (left-- > 0) await next();
    }),
  );
}

export default {
  title: "On disk: time by the clock for a transaction, or for a row that is opened",
  contenders: {
    "Rulewright, ending with idle": unawaited("rulewright"),
    "SQLite, NORMAL": unawaited("sqlite", { synchronous: "normal" }),
    "Rulewright, 100 callers of commit": awaited("rulewright", 100),
    "Rulewright, 1 caller of commit": awaited("rulewright", 1),
    "SQLite, FULL": awaited("sqlite", 1, { synchronous: "full" }),
    async "Open, Rulewright"() {
      const path = scratch();
      const { db, Parent, Child } = await openApp("rows", { path });
      db.transaction(() => {
        const parent = Parent.insert();
        for (let i = 0; i < ROWS; i++) Child.insert({ a: i, b: i, c: i, d: i, parent });
      });
      await db.close();
      return {
        value: await wallEach(ROWS, () => openApp("rows", { path })),
        group: "open",
        result: Child.list().size,
      };
    },
    async "Read into objects, SQLite"() {
      const { default: Database } = await import("better-sqlite3");
      const path = scratch();
      new Database(path)
        .exec(
          `pragma journal_mode = wal; create table child (id integer primary key, a, b, c, d, parent);
        with recursive n(i) as (select 0 union all select i + 1 from n limit ${ROWS}) insert into child select i, i, i, i, i, 1 from n`,
        )
        .close();
      let result;
      const read = () => (result = new Database(path).prepare("select * from child").all().length);
      return { value: await wallEach(ROWS, read), group: "open", result };
    },
  },
  ratios: [
    ["SQLite, NORMAL", "Rulewright, ending with idle", ">= 5"],
    ["SQLite, FULL", "Rulewright, 100 callers of commit", ">= 10"],
    ["SQLite, FULL", "Rulewright, 1 caller of commit", ">= 0.5"],
    ["Open, Rulewright", "Read into objects, SQLite", "<= 1"],
  ],
};
