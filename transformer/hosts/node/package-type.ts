import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFile } from "../../project/sources.js";

/** The `type` of the package that a path lies in, or `undefined` outside any package. */
export function packageType(path: string): "module" | "commonjs" | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  const manifest = join(folder, "package.json");
  if (!isFile(manifest)) return packageType(folder);
  try {
    return JSON.parse(readFileSync(manifest, "utf8").trim()).type === "module" ? "module" : "commonjs";
  } catch {
    throw new Error(`${manifest} is not valid JSON.`);
  }
}
