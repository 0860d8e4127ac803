import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  expectErrorsInPlace,
  expectProgramToRun,
  QUIET,
  TSPC,
  tspcProject,
  TYPESCRIPT,
} from "../../e2e/tsc/tspc.js";
import { root, toolchain } from "../../support/project.js";
import { PRINTED, shop, tsconfig } from "../../support/shop.js";

const withTypeScript5 = () => tspcProject().link("typescript", toolchain("typescript-5"));

test.for([
  ["commonjs", { module: "commonjs" }],
  ["module", { module: "preserve", noUnusedLocals: true, noUnusedParameters: true }],
] as const)("tspc builds a %s package that runs, %j", ([type, options]) =>
  expectProgramToRun(tspcProject(), type, options),
);

describe("with TypeScript 5.9", () => {
  test.for([
    ["module", { module: "node16", noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true }],
    ["commonjs", { module: "node16", skipLibCheck: false, skipDefaultLibCheck: true, lib: undefined }],
    ["commonjs", { module: "commonjs" }],
  ] as const)("tspc builds a %s package that runs, %j", ([type, options]) =>
    expectProgramToRun(withTypeScript5(), type, options),
  );

  test("errors stand at the user's place, also when replayed", () => expectErrorsInPlace(withTypeScript5()));
});

test("a tsc that is patched in place builds, and so do our commands with it", async () => {
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig() });
  cpSync(TYPESCRIPT, project.path("node_modules/typescript"), { recursive: true });
  const patch = await project.node(join(root, "node_modules/ts-patch/bin/ts-patch.js"), "install");
  expect(patch.status, patch.output).toBe(0);

  expect(await project.node("node_modules/typescript/bin/tsc")).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
  project.remove("dist");
  expect(await project.rulewright("build")).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
});

test("tspc is the project's own TypeScript, or ours where that is 7", async () => {
  expect((await withTypeScript5().node(TSPC, "--version")).output).toMatch(/^Version 5\.9/);

  // As npm lays it out: ts-patch lies beside the project's TypeScript, not ours.
  const project = tspcProject({ ...shop(), "tsconfig.json": tsconfig() });
  project.link("typescript", toolchain("typescript-7"));
  project.env.NODE_PATH = join(root, "node_modules");
  cpSync(join(root, "node_modules/ts-patch"), project.path("node_modules/ts-patch"), { recursive: true });
  expect(await project.node(TSPC)).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
});
