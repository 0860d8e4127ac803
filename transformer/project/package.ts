import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);

/** The folder that this copy of Rulewright is installed in. */
export const packageFolder: string = dirname(require.resolve("rulewright/package.json"));

export const version: string = require("rulewright/package.json").version;

/** Where a package is installed, as seen from a folder. */
export function findPackage(name: string, from: string): string | undefined {
  const folders = createRequire(join(from, "package.json")).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(join(path, "package.json")));
}
