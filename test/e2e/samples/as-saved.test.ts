// The flights sample as other editors and habits would have saved it, through the real commands.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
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

const read = (path: string) => readFileSync(join(root, path), "utf8");
const [ddl, ruleset] = ["ddl", "ruleset"].map((extension) => read(`samples/flights/flights.${extension}`));

test.each(Object.entries(WAYS))("%s runs", async (_, save) => {
  const project = samples();
  project.write({ "flights/flights.ddl": save(ddl), "flights/flights.ruleset": save(ruleset) });
  const output = read("test/e2e/samples/output/flights.txt");
  expect(await project.rulewright("run", "flights/main.ts")).toEqual({ status: 0, output });
});

test("mistakes have the same places in each", async () => {
  const project = samples();
  const faulty = ruleset
    .replace("sum(bag.kg)", "/* 🧳é */ sum(bag.kgs)")
    .replace("levelFor(@miles)", "@miles");
  const folders = Object.values(WAYS).map((save, i) => {
    cpSync(project.path("flights"), project.path(`way${i}`), { recursive: true });
    project.write({
      [`way${i}/flights.ddl`]: save(ddl),
      [`way${i}/spare.ddl`]: save(`${ddl}table spare (/* 🧳é */ size int)\n`),
      [`way${i}/flights.ruleset`]: save(faulty),
    });
    return `way${i}`;
  });
  const { output } = await rulewright(project, "check", ...folders);
  expect(output.match(/^\S+\(\d+,\d+\): error ../gm)?.sort()).toEqual(
    folders.flatMap((folder) => [
      `${folder}/flights.ruleset(15,5): error TS`,
      `${folder}/flights.ruleset(27,35): error RW`,
      `${folder}/spare.ddl(45,29): error RW`,
    ]),
  );
});
