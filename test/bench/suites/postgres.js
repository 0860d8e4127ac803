import { fork } from "node:child_process";
import { once } from "node:events";
import { hasPostgres, startCluster } from "../../support/cluster.js";
import { times } from "../contenders/workload.js";
import { openApp } from "../load.js";
import { timed, wallEach } from "../measure.js";
import { inCallers } from "./disk.js";

const PUZZLES = 1000;
const ROWS = 1_000_000;

async function newDatabase() {
  const cluster = await startCluster();
  process.on("exit", () => cluster.remove());
  return cluster.newDatabase();
}

const loop = (contender, callers) => async () => {
  const options = { path: await newDatabase(), ...(contender === "postgres" && { callers }) };
  const { commit, state } = await (await import(`../contenders/${contender}.js`)).start(1000, options);
  const count = callers === 1 ? 5000 : 20_000;
  await inCallers(callers, 2000, (sensor, value) => commit(sensor, -value));
  return {
    value: await wallEach(count, () => inCallers(callers, count, commit)),
    group: callers,
    result: await state(),
  };
};

/** This process has no rules. It commits the puzzles, and the workers share the firings between them. */
const heavy = (workers) => async () => {
  const path = await newDatabase();
  const { db, Puzzle } = await openApp("rows", { path, rulesets: [] });
  const children = times(workers, () => fork(new URL("../solver.js", import.meta.url), [path]));
  await Promise.all(children.map((child) => once(child, "message")));
  let puzzles;
  const value = await wallEach(PUZZLES, async () => {
    puzzles = await db.commit(() => times(PUZZLES, (seed) => Puzzle.insert({ seed })));
    while (puzzles.some(({ answer }) => answer === 0))
      await new Promise((resolve) => setTimeout(resolve, 10));
  });
  for (const child of children) child.kill();
  return { value, group: "heavy", result: puzzles.reduce((sum, { answer }) => sum + answer, 0) };
};

/** Another process joins a large store, first while this one is idle and then while it commits without pause. */
async function join() {
  const path = await newDatabase();
  const { db, T } = await openApp("rows", { path, rulesets: [] });
  for (let first = 0; first < ROWS; first += 10_000) {
    await db.commit(() => times(10_000, (i) => T.insert({ key: first + i })));
  }
  const timeOfJoin = async () => {
    const child = fork(new URL("../joiner.js", import.meta.url), [path]);
    const [[seconds]] = await Promise.all([once(child, "message"), once(child, "exit")]);
    return seconds;
  };
  // The first reader of new rows does work for the server that later ones are spared.
  await timeOfJoin();
  const idle = await timeOfJoin();

  let [busy, longest] = [undefined, 0];
  void timeOfJoin().then((seconds) => (busy = seconds));
  for (let key = 0; busy === undefined; key++) {
    const { wall } = await timed(() => db.commit(() => T.find({ key: key % ROWS }).x++));
    longest = Math.max(longest, wall);
  }
  const values = {
    "Join, idle store": idle * 1e9,
    "Join, busy store": busy * 1e9,
    "Longest commit during the join": longest * 1e9,
    "Longest that is allowed": 0.5e9,
  };
  return { values, group: "join", result: T.list().size };
}

export default {
  title:
    "On PostgreSQL: time by the clock for a transaction of the control loop, for a heavy rule, or for joining a million rows",
  obstacle: hasPostgres() ? undefined : "PostgreSQL is not installed",
  contenders: {
    "Rulewright, 1 caller": loop("rulewright", 1),
    "Triggers, 1 caller": loop("postgres", 1),
    "Rulewright, 16 callers": loop("rulewright", 16),
    "Triggers, 16 callers": loop("postgres", 16),
    "Heavy rule, 1 worker": heavy(1),
    "Heavy rule, 2 workers": heavy(2),
    Join: join,
  },
  ratios: [
    ["Triggers, 1 caller", "Rulewright, 1 caller", ">= 0.5"],
    ["Triggers, 16 callers", "Rulewright, 16 callers", ">= 0.5"],
    ["Heavy rule, 1 worker", "Heavy rule, 2 workers", ">= 1.2"],
    ["Join, busy store", "Join, idle store", "<= 2"],
    ["Longest commit during the join", "Longest that is allowed", "<= 1"],
  ],
};
