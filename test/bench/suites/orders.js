import { LINES } from "../contenders/orders/workload.js";
import { times } from "../contenders/workload.js";
import { openApp } from "../load.js";
import { cpuEach, dice } from "../measure.js";

/** All make the same first edits, which give the result to compare. */
const CHECKED = 200;

const edits = (contender, perCustomer, count, app) => async () => {
  const { set, state } = await (await import(`../contenders/orders/${contender}.js`)).start(perCustomer, app);
  const roll = dice(7);
  const run = (count) => {
    for (let i = 0; i < count; i++) set(roll(LINES), 1 + roll(50));
  };
  run(CHECKED);
  const result = state();
  run(count / 4);
  return { result, group: `${perCustomer} ${app}`, value: await cpuEach(count, () => run(count)) };
};

/** The time for each line, when one transaction changes all the lines of one order. */
const allChildren = (children) => async () => {
  const { db, Purchase, Line } = await openApp("orders");
  const purchase = db.transaction(() => Purchase.insert());
  const lines = db.transaction(() => times(children, () => Line.insert({ price: 3, purchase })));
  const run = () =>
    times(1e6 / children, (round) =>
      db.transaction(() => lines.forEach((line) => (line.quantity = round + 1))),
    );
  run();
  return { result: purchase.total, group: "children", value: await cpuEach(1e6, run) };
};

const PEERS = ["SQLite triggers", "alien-signals", "TanStack DB", "Plain objects"];

export default {
  title: "Order entry: CPU time to change a line, with its totals and the credit check",
  contenders: {
    "Rulewright, 10 orders": edits("rulewright", 10, 2e6),
    "SQLite triggers, 10 orders": edits("sqlite", 10, 200e3),
    "alien-signals, 10 orders": edits("alien-signals", 10, 400e3),
    "TanStack DB, 10 orders": edits("tanstack-db", 10, 4000),
    "Plain objects, 10 orders": edits("plain", 10, 10e6),
    "Rulewright, 10,000 orders": edits("rulewright", 10_000, 2e6),
    "SQLite triggers, 10,000 orders": edits("sqlite", 10_000, 200e3),
    "alien-signals, 10,000 orders": edits("alien-signals", 10_000, 2000),
    "TanStack DB, 10,000 orders": edits("tanstack-db", 10_000, 200),
    "Plain objects, 10,000 orders": edits("plain", 10_000, 10e6),
    "Rulewright with max, 10 orders": edits("rulewright", 10, 2e6, "largest"),
    "Rulewright with max, 10,000 orders": edits("rulewright", 10_000, 2e6, "largest"),
    "Each of 10,000 lines in one transaction": allChildren(10_000),
    "Each of 100,000 lines in one transaction": allChildren(100_000),
  },
  ratios: [
    ...["10", "10,000"].flatMap((orders) =>
      PEERS.map((peer) => [`${peer}, ${orders} orders`, `Rulewright, ${orders} orders`, ">= 8"]),
    ),
    ["Rulewright, 10,000 orders", "Rulewright, 10 orders", "<= 1.5"],
    ["Rulewright with max, 10,000 orders", "Rulewright with max, 10 orders", "<= 1.5"],
    ["Each of 100,000 lines in one transaction", "Each of 10,000 lines in one transaction", "<= 1.5"],
  ],
};
