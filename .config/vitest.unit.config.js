import { LONG_SUITES, quickConfig, testFiles } from "./vitest.config.js";

/** These spend their time in other processes, or in the type checker. */
const SLOW = [
  "test/runtime/disk/readers.test.ts",
  "test/runtime/disk/power-loss.test.ts",
  "test/transformer/language/statements.test.ts",
  "test/ruleset-lang/diagnostics/catalogue.test.ts",
  "test/ruleset-lang/warnings/survey.test.ts",
];

const isLong = (file) => LONG_SUITES.includes(file) || SLOW.includes(file);

export default quickConfig(
  testFiles("ruleset-lang", "transformer", "runtime").filter((file) => !isLong(file)),
);
