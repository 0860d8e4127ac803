import { common } from "./vitest.config.js";

export default {
  ...common,
  test: { ...common.test, include: ["test/system/**/*.test.ts"], fileParallelism: false },
};
