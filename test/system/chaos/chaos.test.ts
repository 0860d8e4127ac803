import { expect, test } from "vitest";
import { runChaos } from "./chaos.js";

test.each([
  ["disk", []],
  ["postgres", ["cut connections", "server restarts"]],
])(
  "on %s, each commit and firing takes effect once, whatever happens to the processes",
  async (store, faults) => {
    const { counts, problems } = await runChaos({ store, seed: 1, isEnough: ({ rounds }) => rounds === 2 });
    expect(problems).toEqual([]);
    for (const name of ["kills", "commits acknowledged", "firings checked", "times checked", ...faults])
      expect(counts[name], name).toBeGreaterThan(0);
  },
  300_000,
);
