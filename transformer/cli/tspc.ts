#!/usr/bin/env node
import { createRequire } from "node:module";
import { join } from "node:path";
import { findPackage, packageFolder } from "../project/package.js";
import { installedTypeScript, isNative } from "./project/compiler.js";

// Starts ts-patch's `tspc`. The command that ts-patch installs crashes if the project has TypeScript 7, and
// package managers that do not flatten node_modules, such as pnpm, do not put it on the path.

const here = process.cwd();
const theirs = installedTypeScript(here);
const typescript = theirs && !isNative(theirs) ? theirs.folder : findPackage("typescript", packageFolder);
const patcher = findPackage("ts-patch", here) ?? findPackage("ts-patch", packageFolder);
if (!typescript || !patcher) throw new Error('Rulewright lacks its dependencies. Run "npm install".');

// ts-patch loads the TypeScript that is installed nearest to it. Put the chosen one in the cache under that path.
const require = createRequire(join(patcher, "package.json"));
require(typescript);
if (findPackage("typescript", patcher)) {
  require.cache[require.resolve("typescript")] = require.cache[require.resolve(typescript)];
}
process.env.TSP_COMPILER_TS_PATH ??= typescript;
require("./compiler/tsc.js");
