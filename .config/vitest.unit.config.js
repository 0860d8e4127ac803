import { LONG_SUITES, quickConfig, testFiles } from "./vitest.config.js";

const isLong = (file) => LONG_SUITES.includes(file);

export default quickConfig(
  testFiles("ruleset-lang", "transformer", "runtime").filter((file) => !isLong(file)),
);
