import { expect, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { catalogue } from "../../../ruleset-lang/catalogue.js";
import { found } from "./support.js";

const [OVERWRITE, FLOAT] = ["73706 line.price", "73722 2.7"];

test.each([
  ["// rulewright-ignore\ntotal = line.price;", []],
  ["total = line.price; // rulewright-ignore", []],
  ["/* rulewright-ignore */\r\ntotal = line.price;", []],
  ["/* rulewright-ignore */ total = line.price;", []],
  ["// rulewright-ignore: only 1 line, ever\ntotal = line.price;", []],
  ["// rulewright-ignore RW73706 the last of 2\ntotal = line.price; log(ml === 2.7);", [FLOAT]],
  ["// rulewright-ignore TS73706, RW73722\ntotal = line.price; log(ml === 2.7);", []],
  ["// rulewright-ignore RW73722\ntotal = line.price;", [OVERWRITE]],
  ["// rulewright-ignore\n\ntotal = line.price;", [OVERWRITE]],
  ["// rulewright-ignore\nlog(ml === 2.7);\ntotal = line.price;", [OVERWRITE]],
  ["log(ml === 2.7); // rulewright-ignore\ntotal = line.price;", [OVERWRITE]],
  ["// rulewright-ignored\ntotal = line.price;", [OVERWRITE]],
  ['total = line.price; log("// rulewright-ignore");', [OVERWRITE]],
  ["log(`\n// rulewright-ignore\n`); total = line.price;", [OVERWRITE]],
  ["// rulewright-ignore\nconst total = 1;", []],
  ["// rulewright-ignore\nlog(line.prise);", ["73202 prise"]],
  ["// rulewright-ignore RW73202\nlog(line.prise);", ["73202 prise"]],
])("%j leaves %j", (rule, left) => {
  expect(found(rule)).toEqual(left);
});

test("a schema's warning is silenced too, and the comment is no part of the documentation", () => {
  const text = catalogue.find(({ code }) => code === 72108)!.example!.failing["app.ddl"];
  expect(parseSchema("app.ddl", text).diagnostics).toHaveLength(1);
  const { schema, diagnostics } = parseSchema(
    "app.ddl",
    text.replace(/^(?=table)/gm, "-- Kept.\n-- rulewright-ignore\n"),
  );
  expect(diagnostics).toEqual([]);
  expect(schema.tables.at(-1)!.doc).toBe("Kept.");
});
