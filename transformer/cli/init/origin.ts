import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { packageFolder, version } from "../../hosts/package.js";
import { isFile, withSlashes } from "../../hosts/sources.js";

interface Manifest {
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

/** What a project must depend on to get this same Rulewright, which need not have come from a registry. */
export function dependenciesOnUs(): Record<string, string> {
  const [outermost] = packageFolder.split(/[/\\]node_modules[/\\]/);
  if (outermost === packageFolder) return linked();
  const specifier = specifierIn(outermost);
  // A global installation keeps no record of where it came from.
  if (specifier === undefined) return isFile(join(outermost, "package.json")) ? released() : linked();
  if (/^(?:workspace|catalog):/.test(specifier)) return { rulewright: specifier };
  const path = /^file:(?!\/\/)(.*)/.exec(specifier)?.[1];
  if (path !== undefined) return { rulewright: `file:${withSlashes(resolve(outermost, path))}` };
  return /[:/]/.test(specifier) ? { rulewright: specifier } : released();
}

function released(): Record<string, string> {
  return { rulewright: `^${version}` };
}

/** npm installs none of a linked package's dependencies, so those that give `tspc` are named as well. */
function linked(): Record<string, string> {
  const { dependencies = {} } = manifestIn(packageFolder);
  return {
    rulewright: `file:${withSlashes(packageFolder)}`,
    "ts-patch": dependencies["ts-patch"],
    typescript: dependencies.typescript,
  };
}

function specifierIn(folder: string): string | undefined {
  const { dependencies, devDependencies } = manifestIn(folder);
  return dependencies?.rulewright ?? devDependencies?.rulewright;
}

function manifestIn(folder: string): Manifest {
  const file = join(folder, "package.json");
  return isFile(file) ? JSON.parse(readFileSync(file, "utf8").trim()) : {};
}
