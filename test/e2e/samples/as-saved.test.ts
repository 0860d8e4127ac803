// The flights sample as other editors and habits would have saved it, through the real commands.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../support/project.js";
import { samples } from "./support.js";

const utf16 = (text: string) => Buffer.from(text, "utf16le");

const WAYS = {
  "UTF-8 with a mark, CRLF and tabs": (text: string) =>
    `\uFEFF${text.replaceAll("\n", "\r\n").replace(/^ +/gm, (indent) => "\t".repeat(indent.length))}`,
  "UTF-16 with a mark, CR and no semicolons": (text: string) => utf16(`\uFEFF${text.replace(/;?\n/g, "\r")}`),
  "big-endian UTF-16, non-breaking spaces and a last line of comment": (text: string) =>
    utf16(`${text.replace(/^[^`\n]*$/gm, (line) => line.replaceAll(" ", "\u00A0"))}// café ✈️`).swap16(),
};

test.each(Object.entries(WAYS))("%s", async (_, save) => {
  const project = samples();
  const [ddl, ruleset] = ["flights/flights.ddl", "flights/flights.ruleset"].map((name) => project.read(name));
  project.write({ "flights/flights.ddl": save(ddl), "flights/flights.ruleset": save(ruleset) });
  const output = readFileSync(join(root, "test/e2e/samples/output/flights.txt"), "utf8");
  expect(await project.rulewright("run", "flights/main.ts")).toEqual({ status: 0, output });

  project.write({
    "flights/spare.ddl": save(`${ddl}table spare (/* 🧳é */ size int)\n`),
    "flights/flights.ruleset": save(
      ruleset.replace("sum(bag.kg)", "/* 🧳é */ sum(bag.kgs)").replace("levelFor(@miles)", "@miles"),
    ),
  });
  const places = (await project.rulewright("check", "flights")).output.match(/\w+\(\d+,\d+\): error ../g);
  expect(places?.sort()).toEqual([
    "ddl(45,29): error RW",
    "ruleset(15,5): error TS",
    "ruleset(27,35): error RW",
  ]);
});
