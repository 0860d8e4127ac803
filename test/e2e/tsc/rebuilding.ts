// What every way of building must do after an edit. `npm test` tries each with one command, and test/system with
// the others.
import { statSync } from "node:fs";
import { expect } from "vitest";
import { eventually, type Project } from "../../support/project.js";
import { MAIN_BY_CONNECT, RENAMED_LINK, RULES, SCHEMA, shop, tsconfig } from "../../support/shop.js";
import { QUIET, TSPC, tspcProject } from "./tspc.js";

const FILES = { ...shop(), "src/main.ts": MAIN_BY_CONNECT };

export async function total(project: Project, main = "dist/main.js"): Promise<string> {
  return (await project.node(main)).output.split("\n")[0];
}

export async function expectIncrementalBuild(flag: string, config: object) {
  const project = tspcProject({ ...FILES, "tsconfig.json": config });
  const written = () => statSync(project.path("dist/shop.ruleset.js")).mtimeMs;
  expect(await project.node(TSPC, flag)).toEqual(QUIET);
  const before = written();
  expect(await project.node(TSPC, flag)).toEqual(QUIET);
  expect(written()).toBe(before);

  project.edit("src/shop.ddl", ...RENAMED_LINK);
  expect(await project.node(TSPC, flag)).toEqual(QUIET);
  expect(project.read("dist/shop.ruleset.js")).toContain(".place");
  expect(await total(project)).toBe("42");
}

export async function expectWatchToFollowEdits(...command: string[]) {
  const project = tspcProject({ ...FILES, "tsconfig.json": tsconfig() });
  const watcher = project.start(...command);
  await watcher.next(/Found 0 errors/);

  project.edit("src/shop.ddl", ...RENAMED_LINK);
  await eventually(() => expect(project.read("dist/shop.ruleset.js")).toContain(".place"));

  project.edit("src/shop.ruleset", "double(price)", "double(String(price))");
  expect(await watcher.next(/Found 1 error/)).toContain("src/shop.ruleset(5,43): error TS2345");
  project.edit("src/shop.ruleset", "double(String(price))", "price");
  await watcher.next(/Found 0 errors/);
  expect(await total(project)).toBe("21");

  project.write({ "src/new/later.ruleset": 'import "./later.ddl";\nruleset later { on_insert(note) {} }' });
  await watcher.next(/later\.ruleset\(1,8\): error[^]*Found \d+ error/);
  project.write({ "src/new/later.ddl": "table note (text string)" });
  await watcher.next(/Found 0 errors/);
  expect(project.has("dist/new/later.ruleset.js")).toBe(true);
}

export async function expectReferencesToBuild(...command: string[]) {
  const fromLibrary = (text: string) => text.replace("./shop.ddl", "../../library/src/shop.ddl");
  const project = tspcProject({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "library/tsconfig.json": tsconfig({ composite: true, outDir: undefined }),
    "library/src/shop.ddl": SCHEMA,
    "library/src/index.ts": 'export * from "./shop.ddl";',
    "app/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../library" }] }),
    "app/src/double.ts": shop()["src/double.ts"],
    "app/src/shop.ruleset": fromLibrary(RULES),
    "app/src/main.ts": fromLibrary(MAIN_BY_CONNECT),
  });
  expect(await project.rulewright("check")).toEqual(QUIET);
  expect(project.has("library/src/shop.ddl.d.ts")).toBe(false);
  expect(await project.node(...command)).toEqual(QUIET);
  expect(await total(project, "app/dist/main.js")).toBe("42");

  project.edit("library/src/shop.ddl", ...RENAMED_LINK);
  expect(await project.node(...command)).toEqual(QUIET);
  expect(await total(project, "app/dist/main.js")).toBe("42");
  expect(project.read("app/dist/shop.ruleset.js")).toContain(".place");
}
