import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
import { Project } from "../../support/project.js";
import { awkwardShop, RULES, SCHEMA, shop, tsconfig } from "../../support/shop.js";

const QUIET = { status: 0, output: "" };

test("check needs no tsconfig or installed package, and writes nothing", async () => {
  const project = new Project(awkwardShop(""));
  expect(await rulewright(project, "check", "main.ts")).toEqual(QUIET);
  expect(readdirSync(project.folder)).toHaveLength(4);
});

test("check gives our mistakes and type errors in one run", async () => {
  const project = new Project({
    ...shop(""),
    "other.ddl": "table a (n int33)",
    "shop.ruleset": RULES.replace("(price)", "([price])").replace("shelf.total)", "shelf.totl)"),
  });
  const { status, output } = await rulewright(project, "check");
  expect(output.match(/^\S+: error (RW\d\d|TS\d+)/gm)).toEqual([
    "other.ddl(1,12): error RW72",
    "shop.ruleset(5,43): error TS2345",
    "shop.ruleset(6,19): error RW73",
  ]);
  expect(status).toBe(1);
});

test("check FILE takes its project's options, and leaves the project's other files alone", async () => {
  const project = Project.linked({
    ...shop(),
    "src/globals.d.ts": "declare const BUILD: number;",
    "src/double.ts": "export const double = (n) => n * BUILD;",
    "src/broken.ddl": "table",
    "tsconfig.json": tsconfig({ strict: false, composite: true }),
  });
  expect(await rulewright(project, "check", "src/shop.ruleset")).toEqual(QUIET);
});

test("a warning is shown and the status is 0", async () => {
  const project = new Project({
    "shop.ddl": SCHEMA,
    "a.ruleset": `import "./shop.ddl";\nconst price = 1;\nruleset a { on_insert(item) { console.log(price); } }`,
  });
  const { status, output } = await rulewright(project, "check", "a.ruleset");
  expect(output).toMatch(/^a\.ruleset\(\d+,\d+\): warning RW73/);
  expect(status).toBe(0);
});

test("build reports a faulty tsconfig at its place", async () => {
  const project = Project.linked({
    ...shop(),
    "tsconfig.json": '{\n  "compilerOptions": { "strcit": true, "skipLibCheck": true }\n}',
  });
  const { status, output } = await rulewright(project, "build");
  expect(output).toMatch(/^tsconfig\.json\(2,24\): error TS5025/);
  expect(status).toBe(1);
});
