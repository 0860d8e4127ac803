import { register } from "node:module";
import { hookRequire } from "./commonjs.js";
import { reportCompileErrorsPlainly } from "./compile-error.js";

process.setSourceMapsEnabled(true);
register("./hooks.js", import.meta.url, { data: { terminal: process.stderr.isTTY } });
hookRequire();
reportCompileErrorsPlainly();
