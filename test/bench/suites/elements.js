import { openApp } from "../load.js";
import { cpuEach, memory } from "../measure.js";

const TOTAL = 500_000;

/** The time for an element, and the kB for a thousand that are in use just before the rule's commit. */
async function measure(length) {
  const { db, Series } = await openApp("rows");
  const series = db.transaction(() => Series.insert({ points: new Array(length).fill(0) }));
  const fire = () => db.transaction(() => series.round++);
  globalThis.afterElements = undefined;
  fire();
  const time = await cpuEach(TOTAL, () => {
    for (let done = 0; done < TOTAL; done += length) fire();
  });
  const before = await memory();
  let peak;
  globalThis.afterElements = () => {
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    peak = heapUsed + arrayBuffers;
  };
  fire();
  if (series.points.at(-1) !== (length - 1) * series.round) throw new Error("An element was missed.");
  await db.close();
  return [time, (peak - before) / 1024 / (length / 1000)];
}

export default {
  title: "A rule that reads and writes every element of an array",
  contenders: {
    async Rulewright() {
      const [[shortTime, shortSize], [longTime, longSize]] = [await measure(25_000), await measure(100_000)];
      return {
        values: {
          "An element of 25,000": shortTime,
          "An element of 100,000": longTime,
          "kB for 1,000 elements of 25,000": shortSize,
          "kB for 1,000 elements of 100,000": longSize,
        },
      };
    },
  },
  ratios: [
    ["An element of 100,000", "An element of 25,000", "<= 1.5"],
    ["kB for 1,000 elements of 100,000", "kB for 1,000 elements of 25,000", "<= 1.5"],
  ],
};
