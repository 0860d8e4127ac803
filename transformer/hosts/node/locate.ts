import { createRequire } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { isDialect, isFile, isSource } from "../../project/sources.js";

const require = createRequire(import.meta.url);

/**
 * The file for an import that Node would not find by itself: `./a.js` for `a.ts`, a path without its
 * extension, an alias from `paths`, or Rulewright for a program that has not installed it.
 */
export function locate(specifier: string, importer: string): string | undefined {
  if (/^rulewright(?:\/generated)?$/.test(specifier)) return ownCopyIfMissing(specifier, importer);
  if (/^\.\.?(?:\/|$)/.test(specifier) || isAbsolute(specifier)) {
    const path = resolve(dirname(importer), specifier);
    return isFile(path) ? undefined : candidates(path, isSource(importer)).find(isFile);
  }
  if (!isSource(importer) || specifier.startsWith("node:")) return undefined;
  // Loaded late, as it brings the whole of TypeScript with it.
  const { resolveAlias }: typeof import("../../project/resolve.js") = require("../../project/resolve.js");
  return resolveAlias(specifier, importer);
}

function candidates(path: string, fromSource: boolean): string[] {
  const stem = path.replace(/\.js$/, "");
  if (isDialect(stem)) return stem === path ? [`${path}.js`] : [stem, `${stem}.ts`];
  if (/\.[cm]?jsx?$/.test(path)) return [path.replace(/js(x?)$/, "ts$1"), `${stem}.tsx`];
  const endings = [".ts", ".tsx", ".js", "/index.ts", "/index.tsx", "/index.js"];
  return fromSource ? endings.map((ending) => path + ending) : [];
}

function ownCopyIfMissing(specifier: string, importer: string): string | undefined {
  const paths = createRequire(importer).resolve.paths("rulewright") ?? [];
  const installed = paths.some((folder) => isFile(resolve(folder, "rulewright/package.json")));
  const entry = specifier === "rulewright" ? "index" : "generated";
  return installed ? undefined : require.resolve(`../../../runtime/${entry}.js`);
}
