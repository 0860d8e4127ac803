import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PAGES, readPage, root, stagesOf } from "../../e2e/docs/pages.js";
import { report } from "../diagnostics/reference-page.js";

test.each(PAGES)("the examples of %s get no warning but those that the page shows", (page) => {
  const text = readPage(page);
  const printed = stagesOf(text).flatMap(({ files }) => report(files).match(/: warning RW.*/g) ?? []);
  expect(printed.filter((line) => !text.includes(line))).toEqual([]);
});

test("the samples get no warning", () => {
  const names = readdirSync(join(root, "samples"), { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => /\.(ddl|ruleset)$/.test(name) && !name.includes("node_modules"));
  expect(names.length).toBeGreaterThan(0);
  expect(
    report(
      Object.fromEntries(names.map((name) => [name, readFileSync(join(root, "samples", name), "utf8")])),
    ),
  ).toBe("");
});
