import { dirname, isAbsolute, resolve } from "node:path";
import ts from "#typescript";
import type { SourceText } from "../../ruleset-lang/text/source.js";
import { optionsFor } from "./config.js";
import { isDialect, isFile, readSource, withSlashes, DIALECT_PATTERN } from "./sources.js";

/** TypeScript looks for an import of `a.ddl` under the name `a.d.ddl.ts`. */
const PROBED_NAME = new RegExp(`\\.d${DIALECT_PATTERN}\\.ts$`);
const COMPILED_NAME = new RegExp(`${DIALECT_PATTERN}\\.(?:d\\.ts|js)$`);

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:[/\\]|$)/.test(specifier);
}

/**
 * Finds a schema or ruleset by TypeScript's own rules, so that `paths`, `imports` and `exports` all apply.
 * If those lead to a compiled module, the answer is the source that lies beside it.
 */
export function findDialectFile(
  specifier: string,
  importer: string,
  options: ts.CompilerOptions = optionsFor(importer),
): string | undefined {
  if (isRelative(specifier) || isAbsolute(specifier)) {
    const file = withSlashes(resolve(dirname(importer), specifier));
    return isFile(file) ? file : undefined;
  }
  const found = resolveAsBundler(specifier, importer, options)?.resolvedFileName;
  const file = found?.replace(PROBED_NAME, "$1").replace(COMPILED_NAME, "$1");
  return file && isDialect(file) && isFile(file) ? file : undefined;
}

/** The file that an import through a tsconfig's `paths` stands for, if it is one of the project's own. */
export function resolveAlias(specifier: string, importer: string): string | undefined {
  const options = optionsFor(importer);
  if (!options.paths) return undefined;
  const found = resolveAsBundler(specifier, importer, options);
  if (!found || found.isExternalLibraryImport) return undefined;
  const file = found.resolvedFileName.replace(PROBED_NAME, "$1");
  return /\.d\.[cm]?ts$/.test(file) ? undefined : file;
}

function resolveAsBundler(
  specifier: string,
  importer: string,
  options: ts.CompilerOptions,
): ts.ResolvedModuleFull | undefined {
  const source = (name: string): string => name.replace(PROBED_NAME, "$1");
  const host: ts.ModuleResolutionHost = {
    fileExists: (name) => isFile(source(name)),
    readFile: ts.sys.readFile,
    realpath: (name) => ts.sys.realpath?.(source(name)) ?? name,
  };
  const bundling = {
    ...options,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    traceResolution: false,
  };
  return ts.resolveModuleName(specifier, withSlashes(importer), bundling, host).resolvedModule;
}

/** The `readSchema` to give `translate` for a file on disk, which must be named by its absolute path. */
export function readSchema(
  path: string,
  importer: string,
  options?: ts.CompilerOptions,
): SourceText | undefined {
  const file = findDialectFile(path, importer, isAbsolute(path) ? {} : options);
  const source = file === undefined ? undefined : readSource(file);
  return file === undefined || !source ? undefined : { file, text: source.text };
}
