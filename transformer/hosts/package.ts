import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

/** The folder that this copy of Rulewright is installed in. */
export const packageFolder: string = dirname(require.resolve("rulewright/package.json"));

export const version: string = require("rulewright/package.json").version;
