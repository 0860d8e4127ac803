import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { packageFolder, version } from "../../project/package.js";
import { isFile, withSlashes } from "../../project/sources.js";

/** What a project must depend on to get this same Rulewright, which need not have come from a registry. */
export function ownSpecifier(): string {
  const [installer] = packageFolder.split(/[/\\]node_modules[/\\]/);
  const manifest = join(installer, "package.json");
  // For a checkout or a global installation, no package.json says where Rulewright came from.
  if (installer === packageFolder || !isFile(manifest)) return `file:${withSlashes(packageFolder)}`;

  const { dependencies, devDependencies } = JSON.parse(readFileSync(manifest, "utf8").trim());
  const specifier: string = dependencies?.rulewright ?? devDependencies?.rulewright ?? "";
  const path = /^file:(?!\/\/)(.*)/.exec(specifier)?.[1];
  if (path !== undefined) return `file:${withSlashes(resolve(installer, path))}`;
  return /[:/]/.test(specifier) ? specifier : `^${version}`;
}
