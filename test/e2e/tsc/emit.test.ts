import { cpSync } from "node:fs";
import { join } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { root, toolchain } from "../../support/project.js";
import { awkwardShop, PRINTED, shop, tsconfig } from "../../support/shop.js";
import { TSPC, tspcProject, typescript } from "./tspc.js";

const QUIET = { status: 0, output: "" };

describe("tspc builds a program that runs, with stack traces in the ruleset", () => {
  test.for([
    [
      "6.0",
      "module",
      { module: "nodenext", verbatimModuleSyntax: true, skipLibCheck: false, lib: ["es2022", "dom"] },
    ],
    ["6.0", "commonjs", { module: "nodenext", inlineSourceMap: true, sourceMap: false }],
    ["6.0", "commonjs", { module: "commonjs" }],
    ["6.0", "module", { module: "preserve", noUnusedLocals: true, noUnusedParameters: true }],
    ["5.9", "module", { module: "node16", noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true }],
    ["5.9", "commonjs", { module: "node16", skipLibCheck: false, skipDefaultLibCheck: true }],
    ["5.9", "commonjs", { module: "commonjs" }],
  ] as const)("TypeScript %s, a %s package, %j", async ([version, type, options]) => {
    const project = tspcProject(
      { ...shop(), "package.json": { type }, "tsconfig.json": tsconfig(options) },
      version,
    );
    expect(await project.node(TSPC)).toEqual(QUIET);
    expect(project.read("dist/shop.ruleset.js").includes("require(")).toBe(type === "commonjs");
    expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
  });
});

test("declarations, their maps and every form of import lead to compiled modules", async () => {
  const project = tspcProject({
    ...awkwardShop(),
    "src/unimported.ddl": "table lone (n int32)",
    "src/forms.ts": `
      import { Item } from "./shop.ddl.js";
      import { first } from "./first.js";
      export * from "./shop.ruleset";
      export type Row = import("./shop.ddl").Shelf;
      export const inferred = first;
      const later = await import("./shop.ddl");
      console.log(later.Item === Item, "./shop.ddl");`,
    "src/first.ts": `import { Item } from "./shop.ddl"; export const first = () => Item.list().first();`,
    "tsconfig.json": tsconfig({ declaration: true, declarationMap: true, inlineSources: true }),
  });
  expect(await project.node(TSPC)).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
  expect((await project.node("dist/forms.js")).output).toBe("true ./shop.ddl\n");
  expect(project.has("dist/unimported.ddl.js")).toBe(true);
  expect(project.read("dist/forms.d.ts").match(/shop\.[\w.]+/g)).toEqual([
    "shop.ddl.js",
    "shop.ruleset.js",
    "shop.ddl.js",
  ]);
  expect(JSON.parse(project.read("dist/shop.ruleset.js.map")).sourcesContent[0]).toContain("on_insert(item)");

  const lines = project.read("dist/shop.ruleset.d.ts").split("\n");
  const line = lines.findIndex((text) => text.includes("const shop"));
  const map = new TraceMap(project.read("dist/shop.ruleset.d.ts.map"));
  expect(originalPositionFor(map, { line: line + 1, column: lines[line].indexOf("shop") })).toMatchObject({
    source: "../src/shop.ruleset",
    line: 4,
    column: 8,
  });
});

test("a tsc that is patched in place builds, and so do our commands with it", async () => {
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig() });
  cpSync(typescript("6.0"), project.path("node_modules/typescript"), { recursive: true });
  const patch = await project.node(join(root, "node_modules/ts-patch/bin/ts-patch.js"), "install");
  expect(patch.status, patch.output).toBe(0);

  expect(await project.node("node_modules/typescript/bin/tsc")).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
  project.remove("dist");
  expect(await project.rulewright("build")).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
});

test("tspc is the project's own TypeScript, or ours where that is 7", async () => {
  expect((await tspcProject({}, "5.9").node(TSPC, "--version")).output).toMatch(/^Version 5\.9/);

  // As npm lays it out: ts-patch lies beside the project's TypeScript, not ours.
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig() });
  project.link("typescript", toolchain("typescript-7"));
  project.env.NODE_PATH = join(root, "node_modules");
  cpSync(join(root, "node_modules/ts-patch"), project.path("node_modules/ts-patch"), { recursive: true });
  expect(await project.node(TSPC)).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
});
