import { test } from "vitest";
import { bundled } from "./bundled.js";
import { expectBrowserBundle, expectNodeBundle } from "./targets.js";

test("esbuild bundles the runtime for Node, and leaves lmdb outside", () =>
  expectNodeBundle(bundled(), "esbuild", "esm"));

test.for(["esbuild", "vite"] as const)(
  "%s makes a browser bundle with neither the compiler nor anything of Node's",
  (name) => expectBrowserBundle(bundled(), name),
);
