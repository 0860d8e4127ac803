#!/usr/bin/env node
import { createRequire } from "node:module";
import { join } from "node:path";
import { findPackage, packageFolder } from "../project/package.js";
import { installedTypeScript, isNative } from "./project/compiler.js";

// Starts ts-patch's `tspc`. Its own command crashes beside TypeScript 7, and only a flat node_modules has it.

const here = process.cwd();
const theirs = installedTypeScript(here);
const typescript = theirs && !isNative(theirs) ? theirs.folder : findPackage("typescript", packageFolder);
const patcher = findPackage("ts-patch", here) ?? findPackage("ts-patch", packageFolder);
if (!typescript || !patcher) throw new Error('Rulewright lacks its dependencies. Run "npm install".');

// ts-patch requires whichever TypeScript lies nearest to it, so that one must stand for the chosen one.
const require = createRequire(join(patcher, "package.json"));
require(typescript);
if (findPackage("typescript", patcher)) {
  require.cache[require.resolve("typescript")] = require.cache[require.resolve(typescript)];
}
process.env.TSP_COMPILER_TS_PATH ??= typescript;
require("./compiler/tsc.js");
