import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { translate } from "../../../transformer/translate.js";
import { root } from "../../support/project.js";
import { inRule, mistakes, SHOP, translated } from "./shop.js";
import { runsOf, sampleOf } from "../../support/runs.js";

const read = (path: string) => fs.readFileSync(join(root, path), "utf8");
const SAMPLES = ["campus/campus", "flights/flights", "access/access"].map((name) => ({
  rules: read(`samples/${name}.ruleset`),
  ddl: read(`samples/${name}.ddl`),
}));

/** Translates a text, and checks what has to hold whatever the text is. */
function check(text: string, ddl: string) {
  const { text: output, mappings, diagnostics } = translate("/a.ruleset", text, () => ddl);
  let end = 0;
  for (const { kind, source, sourceLength, generated, generatedLength } of mappings) {
    const isSound =
      generated === end && source >= 0 && sourceLength >= 0 && source + sourceLength <= text.length;
    const isSame = output.substr(generated, generatedLength) === text.substr(source, sourceLength);
    if (!isSound || (kind === "verbatim" && !isSame)) expect.fail(`Wrong mapping at ${source} of:\n${text}`);
    end += generatedLength;
  }
  expect(end).toBe(output.length);
  expect(diagnostics.filter(({ span }) => span.start > span.end || span.end > text.length)).toEqual([]);
  if (diagnostics.some(({ severity }) => severity === "error")) return;
  const { parseDiagnostics } = ts.createSourceFile("a.ts", output, ts.ScriptTarget.Latest) as any;
  expect(
    parseDiagnostics.map(({ messageText }: any) => messageText),
    text,
  ).toEqual([]);
}

test("a ruleset may break off anywhere", () => {
  const { rules, ddl } = SAMPLES[0];
  for (const end of sampleOf([...Array(rules.length + 1).keys()])) check(rules.slice(0, end), ddl);
});

test("mutated rulesets never crash the translator, and give valid TypeScript unless it objects", () => {
  const pieces =
    "{ } ( ) [ ] -> @ / : ; , . ? ` ${ ' \" \n // /* => ruleset for if else nomatch do while sum( X: break on_insert( await".split(
      " ",
    );
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom("", " ", ...pieces));
  const property = fc.property(
    fc.constantFrom(...SAMPLES),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    ({ rules, ddl }, edits) => {
      for (const [at, length, piece] of edits) {
        const start = (at * 7919) % rules.length;
        rules = rules.slice(0, start) + piece + rules.slice(start + length);
      }
      check(rules, ddl);
    },
  );
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? runsOf(3000)) });
});

function filesIn(folder: string, extension: string) {
  const names = fs.readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => `${folder}/${name}`);
}

test("ordinary TypeScript passes through unchanged", () => {
  const files = [
    ...filesIn("node_modules/@types/node", ".ts"),
    ...filesIn("node_modules/eslint/lib/rules", ".js"),
  ];
  expect(files.length).toBeGreaterThan(200);
  for (const file of sampleOf(files)) {
    const { text, diagnostics } = translate("/a.ruleset", read(file), () => undefined);
    expect([file, text === read(file), diagnostics]).toEqual([file, true, []]);
  }
});

test("ordinary code keeps its meaning inside a rule", () => {
  for (const file of sampleOf(filesIn("node_modules/eslint/lib/rules", ".js"))) {
    const { text, diagnostics } = translated(
      `ruleset r { on_insert(t_) {${read(file)}} }`,
      "table t_ (f_ int32)",
    );
    expect([file, diagnostics, text.includes(read(file))]).toEqual([file, [], true]);
  }
});

test.each([
  ["brackets", `log(${"(".repeat(201)}1${")".repeat(201)});`],
  ["statements", `${"if (1) ".repeat(201)};`],
  ["operators", `log(${"!".repeat(200_000)}1);`],
])("%s nested past the limit are refused", (_, body) => {
  expect(mistakes(inRule(body)).map((text) => text.slice(0, 5))).toEqual(["71002"]);
});

test("a long sum or chain is not nesting", () => {
  expect(
    mistakes(inRule(`log(${"price + ".repeat(5000)}1); ${"if (1) log(1); else ".repeat(300)};`)),
  ).toEqual([]);
});

test("a file past 8 MB is refused", () => {
  expect(mistakes(`// ${"x".repeat(8 * 2 ** 20)}`, SHOP)).toEqual(["71001 "]);
});
