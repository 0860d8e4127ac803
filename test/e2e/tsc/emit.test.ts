import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { awkwardShop, PRINTED, tsconfig } from "../../support/shop.js";
import { expectProgramToRun, QUIET, TSPC, tspcProject } from "./tspc.js";

describe("tspc builds a program that runs, with stack traces in the ruleset", () => {
  const checksLibraries = { skipLibCheck: false, skipDefaultLibCheck: true, lib: ["es2022", "dom"] };
  test.for([
    ["module", { module: "nodenext", verbatimModuleSyntax: true, ...checksLibraries }],
    ["commonjs", { module: "nodenext", inlineSourceMap: true, sourceMap: false }],
  ] as const)("a %s package, %j", ([type, options]) => expectProgramToRun(tspcProject(), type, options));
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
