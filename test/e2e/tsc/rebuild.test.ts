import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, eventually, type Project } from "../../support/project.js";
import { MAIN, MAIN_BY_CONNECT, RENAMED_LINK, RULES, SCHEMA, shop, tsconfig } from "../../support/shop.js";
import { QUIET, TSPC, tspcProject } from "./tspc.js";

const FILES = { ...shop(), "src/main.ts": MAIN_BY_CONNECT };

async function total(project: Project, main = "dist/main.js"): Promise<string> {
  return (await project.node(main)).output.split("\n")[0];
}

test.for([
  ["--incremental", tsconfig()],
  // Only imports lead to the schema and the ruleset here.
  ["--build", tsconfig({ composite: true }, { include: ["src/**/*.ts"] })],
] as const)(
  "%s translates a ruleset again after an edit of its schema, and not otherwise",
  async ([flag, config]) => {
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
  },
);

test.for([
  ["tspc --watch", [TSPC, "--watch"]],
  ["tspc --build --watch", [TSPC, "--build", "--watch"]],
  ["rulewright build --watch", [CLI, "build", "--watch"]],
] as const)("%s follows schemas, rulesets and new files", async ([, command]) => {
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
});

test.for([
  ["tspc --build", [TSPC, "--build"]],
  ["rulewright build", [CLI, "build"]],
] as const)("%s follows project references", async ([, command]) => {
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
});

test("a referenced project's declarations keep the types of its schema", async () => {
  const project = tspcProject({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "library/tsconfig.json": tsconfig({ composite: true }),
    "library/src/shop.ddl": SCHEMA,
    "library/src/index.ts": 'export * from "./shop.ddl";',
    "app/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../library" }] }),
    "app/src/main.ts": 'import { Item } from "../../library/src/index.js";\nItem.insert().nope;',
  });
  for (const command of [
    [CLI, "check"],
    [CLI, "build"],
    [TSPC, "--build"],
  ]) {
    expect((await project.node(...command)).output.match(/\(\d.*TS\d+/g)).toEqual(["(2,15): error TS2339"]);
  }
});

test("aliases from `paths` and `imports` lead to schemas", async () => {
  const project = tspcProject({
    ...shop(),
    "package.json": { type: "module", imports: { "#src/*": "./dist/*" } },
    "src/shop.ruleset": RULES.replace("./shop.ddl", "#src/shop.ddl"),
    "src/main.ts": MAIN.replace("./shop.ruleset", "#src/shop.ruleset"),
    "tsconfig.json": tsconfig({ paths: { "#src/*": ["./src/*"] } }),
  });
  expect(await project.node(TSPC)).toEqual(QUIET);
  expect(await total(project)).toBe("42");
  expect((await project.rulewright("run", "src/main.ts")).output).toMatch(/^42\n/);
});
