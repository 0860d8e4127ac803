import { dirname } from "node:path";
import ts from "#typescript";
import { DIALECT_EXTENSIONS, isDialect, isFile, withSlashes } from "./sources.js";

/** The compiler that a project uses, which need not be the copy that we depend on. */
export type TypeScript = typeof ts;

/** Makes a tsconfig's `include` find schemas and rulesets too. */
export const EXTRA_EXTENSIONS: readonly ts.FileExtensionInfo[] = DIALECT_EXTENSIONS.map((extension) => ({
  extension,
  isMixedContent: false,
  scriptKind: ts.ScriptKind.Deferred,
}));

export function nearestConfig(folder: string): string | undefined {
  return ts.findConfigFile(withSlashes(folder), isFile);
}

/** Gives `undefined` if the file cannot be read. */
export function readConfig(
  compiler: TypeScript,
  file: string,
  system: Partial<ts.ParseConfigHost> = {},
): ts.ParsedCommandLine | undefined {
  const host = { ...compiler.sys, ...system, onUnRecoverableConfigFileDiagnostic: () => {} };
  return compiler.getParsedCommandLineOfConfigFile(file, {}, host, undefined, undefined, EXTRA_EXTENSIONS);
}

/** The schemas and rulesets that a tsconfig's `files` and `include` name. */
export function includedDialectFiles(compiler: TypeScript, configFile: string): string[] {
  return readConfig(compiler, configFile)?.fileNames.filter(isDialect) ?? [];
}

const optionsByConfig = new Map<string, ts.CompilerOptions>();

/** The compiler options that govern a file. Each tsconfig is read once in a process. */
export function optionsFor(file: string): ts.CompilerOptions {
  const config = nearestConfig(dirname(file));
  if (!config) return {};
  const options = optionsByConfig.get(config) ?? readConfig(ts, config, { readDirectory: () => [] })?.options;
  if (options) optionsByConfig.set(config, options);
  return options ?? {};
}
