import { common, LONG_SUITES, testFiles } from "./vitest.config.js";

export default {
  ...common,
  test: {
    ...common.test,
    include: [...testFiles("system"), ...LONG_SUITES],
    env: { FULL_RUNS: "1" },
    fileParallelism: false,
  },
};
