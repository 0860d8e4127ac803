import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../../support/build.js";
import { RULES, SAVED_AS, SCHEMA, shop, tsconfig } from "../../support/shop.js";
import { expectErrorsInPlace, places, TSPC, tspcProject, TYPE_ERROR, TYPESCRIPT } from "./tspc.js";

test("errors stand at the user's place, also when replayed", () => expectErrorsInPlace(tspcProject()));

test("however a file was saved, its errors have the same place, and an undecodable one names its encoding", async () => {
  const saved = Object.values(SAVED_AS).map((save, n) => [`src/saved${n}.ruleset`, save(TYPE_ERROR)]);
  const project = tspcProject({
    ...shop(),
    ...Object.fromEntries(saved),
    "src/legacy.ddl": Buffer.from("table a (n int32)\n-- café\n", "latin1"),
    "tsconfig.json": tsconfig(),
  });
  const { output } = await project.node(TSPC, "--noEmit");
  expect(places(output)).toEqual([
    "src/legacy.ddl(2,7): error TS71003",
    ...saved.map(([name]) => `${name}(5,43): error TS2345`),
  ]);
  expect(output).toContain("UTF-8");
});

test("all mistakes come in one run, with status 1 and no code for the faulty files", async () => {
  const project = tspcProject({
    ...shop(),
    "src/other.ddl": "table a (n varchar)\ntable b (m int33)\n",
    "src/shop.ruleset": RULES.replace("on_insert(item)", "on_insert(itme)").replace(
      "shelf.total)",
      "shelf.totl)",
    ),
    "tsconfig.json": tsconfig({ incremental: true }),
  });
  const { status, output } = await project.node(TSPC);
  expect(places(output).map((place) => place.replace(/\d{3}$/, ""))).toEqual([
    "src/other.ddl(1,12): error TS72",
    "src/other.ddl(2,12): error TS72",
    "src/shop.ruleset(5,13): error TS73",
    "src/shop.ruleset(6,19): error TS73",
  ]);
  expect(status).toBe(1);
  expect(project.has("dist/shop.ruleset.js")).toBe(false);

  project.write({ "src/shop.ruleset": RULES, "src/other.ddl": SCHEMA });
  expect(await project.node(TSPC)).toEqual({ status: 0, output: "" });
  expect((await project.node("dist/main.js")).output).toMatch(/^42\n/);
});

test("a warning is shown and fails nothing, even in a project with no .ts file", async () => {
  const project = tspcProject({
    "src/shop.ddl": SCHEMA,
    "src/loop.ruleset": `import "./shop.ddl";\nconst price = 1;\nruleset loop { on_insert(item) { console.log(price); } }`,
    "tsconfig.json": tsconfig({ noEmitOnError: true }),
  });
  const { status, output } = await project.node(TSPC);
  expect(output).toMatch(/^src\/loop\.ruleset\(\d+,\d+\): warning TS73\d{3}: /);
  expect(status).toBe(0);
  expect(project.has("dist/loop.ruleset.js")).toBe(true);
});

test("a plugin entry without transformProgram says what it lacks", async () => {
  const plugins = [{ transform: "rulewright/transformer" }];
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig({ plugins }) });
  const { status, output } = await project.node(TSPC);
  expect(output).toContain('needs "transformProgram": true');
  expect(output).not.toMatch(/^\s+at /m);
  expect(status).not.toBe(0);
});

test("a faulty schema holds back the type errors of its importers until it is mended", async () => {
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig({ incremental: true }) });
  project.edit("src/shop.ddl", "price int32", "price text_or_so");
  expect(places((await project.node(TSPC)).output)).toEqual(["src/shop.ddl(2,19): error TS72004"]);
  project.edit("src/shop.ddl", "text_or_so", "string");
  expect(places((await project.node(TSPC)).output)).toContain("src/main.ts(9,38): error TS2322");
});

test("a misspelt bare name gets a suggestion, and a sum of the wrong type is explained", () => {
  const body =
    "console.log(prize, { itme }, shelff.total, unheard, shelve(), Item, sum({ big: 1n, price }.big));";
  const project = tspcProject(shop());
  project.write({ "src/more.ruleset": `import "./shop.ddl";\nruleset more { on_insert(item) { ${body} } }` });
  const { errors } = build(project, ["src/more.ruleset"]);
  expect(errors.match(/Did you mean '\w+'|Cannot find name '\w+'|'sum' cannot add/g)).toEqual([
    "Did you mean 'price'",
    "Did you mean 'item'",
    "Did you mean 'shelf'",
    "Cannot find name 'unheard'",
    "Cannot find name 'shelve'",
    "Cannot find name 'Item'", // TypeScript's own words, with its own suggestion
    "Did you mean 'item'",
    "'sum' cannot add",
  ]);
});

test("a slip in the syntax is reported once", async () => {
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig() });
  project.edit(
    "src/shop.ruleset",
    "shelf.total += double(price);",
    "if (price > 1 xor price < 3) double(1);",
  );
  expect(places((await project.node(TSPC)).output)).toEqual(["src/shop.ruleset(5,35): error TS73001"]);
});

test("stock tsc accepts the package's declarations in an ES module", async () => {
  const project = tspcProject({
    "src/main.ts": 'export { open } from "rulewright";',
    "tsconfig.json": tsconfig({ skipLibCheck: false, skipDefaultLibCheck: true, lib: undefined }),
  });
  expect((await project.node(join(TYPESCRIPT, "bin/tsc"), "--noEmit")).output).toBe("");
});

test("without the plugin, tsc says what to do; with it, a misspelt schema is simply not found", async () => {
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig() });
  const plain = await project.node(join(TYPESCRIPT, "bin/tsc"), "--noEmit");
  expect(plain.output).toContain("'npx rulewright build' or 'npx tspc' in place of tsc");
  project.edit("src/main.ts", "shop.ddl", "shpo.ddl");
  expect(places(build(project, ["src/main.ts"]).errors)).toEqual(["src/main.ts(2,37): error TS2307"]);
});
