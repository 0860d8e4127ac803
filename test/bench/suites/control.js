import { readings } from "../contenders/workload.js";
import { cpuEach } from "../measure.js";

/** All make the same first readings, which warm them up and give the result to compare. */
const CHECKED = 50_000;

const loop =
  (contender, count, zones = 1000, options) =>
  async () => {
    const { set, state } = await (await import(`../contenders/${contender}.js`)).start(zones, options);
    const { next, run } = readings(zones, set);
    const awaiting = async (count) => {
      for (let i = 0; i < count; i++) await next();
    };
    const make = contender === "json-rules-engine" ? awaiting : run;
    await make(CHECKED);
    const result = state();
    await make(count / 10);
    return { result, group: zones, value: await cpuEach(count, () => make(count)) };
  };

export default {
  title: "The control loop in memory: CPU time for a transaction and its rules",
  contenders: {
    Rulewright: loop("rulewright", 10e6),
    "Plain objects": loop("plain", 10e6),
    "Plain objects, tuned queue": loop("plain", 10e6, 1000, { isTuned: true }),
    "SQLite triggers": loop("sqlite", 300e3),
    MobX: loop("mobx", 300e3),
    TinyBase: loop("tinybase", 100e3),
    "json-rules-engine": loop("json-rules-engine", 50e3),
    "Rulewright, 1,000 more rules": loop("rulewright", 10e6, 1000, { app: "crowded" }),
    "Rulewright, tracing": loop("rulewright", 3e6, 1000, { trace: true }),
    "Rulewright, 100,000 zones": loop("rulewright", 3e6, 100_000),
    "Plain objects, 100,000 zones": loop("plain", 3e6, 100_000),
  },
  ratios: [
    ["SQLite triggers", "Rulewright", ">= 15"],
    ["Rulewright", "Plain objects", "<= 4"],
    ["Rulewright", "Plain objects, tuned queue", "<= 4"],
    ["Rulewright, 1,000 more rules", "Rulewright", "<= 1.1"],
    ["Rulewright, 100,000 zones", "Plain objects, 100,000 zones", "<= 4"],
    ["Rulewright, tracing", "Rulewright", "<= 5"],
  ],
  chart: ["Plain objects", "Rulewright", "SQLite triggers", "MobX", "TinyBase", "json-rules-engine"],
};
