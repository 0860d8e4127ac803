import { LONG_SUITES, quickConfig, testFiles } from "./vitest.config.js";

/** These spend their time in other processes. */
const SLOW = ["test/runtime/disk/readers.test.ts", "test/runtime/disk/power-loss.test.ts"];

const isLong = (file) => LONG_SUITES.includes(file) || SLOW.includes(file);

export default quickConfig(
  testFiles("ruleset-lang", "transformer", "runtime").filter((file) => !isLong(file)),
);
