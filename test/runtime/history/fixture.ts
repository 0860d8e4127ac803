// The stores in fixtures/ were written by the release that brought in their format, and are never to be written
// again. Each has a bill whose rules have all run, and a second one whose firings and time are still to come.

import fs from "node:fs";
import { expect } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { version } from "./support.js";

export const fixture = (name: string) => fs.readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export const DDL = `${fixture("billing.ddl")}`;
export const RULES = `${fixture("billing.ruleset")}`.replace(/^import.*/, "");

export const billingProgram = (rules = RULES, ddl = DDL) =>
  version(ddl, rules, { clock: new TestClock(2000), migrate: { drop: ["bill.net"] } });

/** Expects what was pending to happen once, and the program's `drop` entry to be used up. */
export async function expectWhole(path: string, rules = RULES) {
  const { lines, warnings } = await billingProgram(rules).run(path);
  expect([lines.sort(), warnings]).toEqual([["charge 2", "greet", "remind 2"], []]);
  await expect(billingProgram(rules, DDL.replace("int32", "string")).run(path)).rejects.toThrow(/used once/);
}
