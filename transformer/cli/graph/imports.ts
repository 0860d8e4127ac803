import { resolve } from "node:path";
import ts from "#typescript";
import { findDialectFile, isRelative, resolveAlias } from "../../project/resolve.js";
import { isDialect, readSource, withSlashes } from "../../project/sources.js";

/** The schemas and rulesets among these files and what they import. It looks into no package's own code. */
export function dialectFilesFrom(starts: readonly string[]): string[] {
  const files = new Set(starts);
  for (const file of files) {
    if (file.endsWith(".ddl")) continue;
    const { importedFiles } = ts.preProcessFile(readSource(file)?.text ?? "", true, true);
    for (const { fileName } of importedFiles) {
      const found = isDialect(fileName) ? findDialectFile(fileName, file) : findModule(fileName, file);
      if (found) files.add(withSlashes(resolve(found)));
    }
  }
  return [...files].filter(isDialect);
}

function findModule(specifier: string, importer: string): string | undefined {
  if (!isRelative(specifier)) return resolveAlias(specifier, importer);
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true };
  return ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName;
}
