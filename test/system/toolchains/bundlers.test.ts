import { test } from "vitest";
import { bundled } from "../../e2e/bundlers/bundled.js";
import { expectBrowserBundle, expectNodeBundle } from "../../e2e/bundlers/targets.js";
import { expectToFollowSchema } from "../../e2e/bundlers/watching.js";
import { toolchain } from "../../support/project.js";

const withBundler = (name: string) => bundled().link(name, toolchain(name));

test.for(["rollup", "webpack"] as const)("%s bundles with source maps, and follows the schema", (name) =>
  expectToFollowSchema(withBundler(name), name),
);

test.for([
  ["esbuild", "cjs"],
  ["vite", "esm"],
] as const)("%s bundles the runtime for Node as %s, and leaves lmdb outside", ([name, format]) =>
  expectNodeBundle(bundled(), name, format),
);

test("webpack bundles the runtime for Node as cjs, and leaves lmdb outside", () =>
  expectNodeBundle(withBundler("webpack"), "webpack", "cjs"));

test("webpack makes a browser bundle with neither the compiler nor anything of Node's", () =>
  expectBrowserBundle(withBundler("webpack"), "webpack"));
