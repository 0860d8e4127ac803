import { test } from "vitest";
import { bundled } from "./bundled.js";
import { expectBrowserBundle, expectNodeBundle } from "./targets.js";

test.for([
  ["esbuild", "esm"],
  ["esbuild", "cjs"],
  ["vite", "esm"],
] as const)("%s bundles the runtime for Node as %s, and leaves lmdb outside", ([name, format]) =>
  expectNodeBundle(bundled(), name, format),
);

test.for(["esbuild", "vite"] as const)(
  "%s makes a browser bundle with neither the compiler nor anything of Node's",
  (name) => expectBrowserBundle(bundled(), name),
);
