import base from "./vitest.config.js";

export default {
  ...base,
  test: {
    ...base.test,
    include: ["test/system/**/*.test.ts"],
    exclude: ["**/node_modules/**"],
    fileParallelism: false,
  },
};
