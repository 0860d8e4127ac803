import { openApp } from "../load.js";
import { cpuEach, memory } from "../measure.js";

const MILLION = 1e6;

export default {
  title: "Ten million cycles of insert, fire and remove: CPU time",
  sizesTitle: "The same cycles: memory in use",
  contenders: {
    async Rulewright() {
      const { db, Job, Total } = await openApp("rows");
      const total = db.transaction(() => Total.insert());
      const cycle = () => {
        for (let i = 0; i < MILLION; i++) db.transaction(() => Job.insert({ n: 1 }));
      };
      const laps = [];
      for (let lap = 0; lap < 10; lap++) laps.push([await cpuEach(MILLION, cycle), (await memory()) / 1024]);
      if (total.value !== 10 * MILLION || Job.list().size > 0) throw new Error("A rule was missed.");
      const [[early, small], [late, large]] = [laps[1], laps[9]];
      return {
        values: {
          "A cycle in the 2nd million": early,
          "A cycle in the 10th million": late,
          "kB in use after 2 million": small,
          "kB in use after 10 million": large,
        },
      };
    },
  },
  ratios: [
    ["A cycle in the 10th million", "A cycle in the 2nd million", "<= 1.1"],
    ["kB in use after 10 million", "kB in use after 2 million", "<= 1.1"],
  ],
};
