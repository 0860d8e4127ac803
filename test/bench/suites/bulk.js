import { times } from "../contenders/workload.js";
import { openApp } from "../load.js";
import { cpuEach } from "../measure.js";

const ROWS = 1e6;
const ROUNDS = 100;
/** Distinct keys in no order. */
const keyOf = (i) => Math.imul(i, 0x9e3779b1);

function fill({ db, T }, key = keyOf) {
  db.transaction(() => {
    for (let i = 0; i < ROWS; i++) T.insert({ key: key(i), x: i % 1000 });
  });
}

const insertInRulewright = (key) => async () => {
  const app = await openApp("rows");
  return { value: await cpuEach(ROWS, () => fill(app, key)), group: "insert", result: app.T.list().size };
};

async function insertInMap() {
  const rows = new Map();
  const value = await cpuEach(ROWS, () => {
    for (let i = 0; i < ROWS; i++)
      if (!rows.has(keyOf(i))) rows.set(keyOf(i), { key: keyOf(i), x: i % 1000 });
  });
  return { value, group: "insert", result: rows.size };
}

const insertInSqlite = (key) => async () => {
  const db = new (await import("better-sqlite3")).default(":memory:");
  db.exec("create table t (key integer unique, x integer)");
  const insert = db.prepare("insert into t values (?, ?)");
  const value = await cpuEach(
    ROWS,
    db.transaction(() => {
      for (let i = 0; i < ROWS; i++) insert.run(key(i), i % 1000);
    }),
  );
  return { value, group: "insert", result: db.prepare("select count(*) from t").pluck().get() };
};

async function summing(sum) {
  times(10, sum);
  return { value: await cpuEach(ROWS * ROUNDS, () => times(ROUNDS, sum)), group: "sum", result: sum() };
}

const sumInRule = (trigger) => async () => {
  const app = await openApp("rows");
  const total = app.db.transaction(() => app.Total.insert());
  fill(app);
  return summing(() => (app.db.transaction(() => total[trigger]++), total.value));
};

export default {
  title: "A million rows: CPU time for each",
  contenders: {
    "Insert, Rulewright": insertInRulewright(keyOf),
    "Insert, SQLite": insertInSqlite(keyOf),
    "Insert, plain objects in a Map": insertInMap,
    "Insert, Rulewright with rising keys": insertInRulewright((i) => i),
    "Insert, SQLite with rising keys": insertInSqlite((i) => i),
    "Sum, Rulewright": sumInRule("round"),
    "Sum of an expression, Rulewright": sumInRule("turn"),
    "Sum, plain objects"() {
      const rows = times(ROWS, (i) => ({ key: keyOf(i), x: i % 1000 }));
      return summing(() => {
        let sum = 0;
        for (const row of rows) sum += row.x;
        return sum;
      });
    },
  },
  ratios: [
    ["Insert, SQLite", "Insert, Rulewright", ">= 2"],
    ["Insert, SQLite with rising keys", "Insert, Rulewright with rising keys", ">= 2"],
    ["Insert, Rulewright", "Insert, plain objects in a Map", ""],
    ["Sum, Rulewright", "Sum, plain objects", "<= 2"],
    ["Sum of an expression, Rulewright", "Sum, plain objects", ""],
  ],
};
