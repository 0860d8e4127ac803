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

const projectsByConfig = new Map<string, readonly ts.ParsedCommandLine[]>();

/**
 * The compiler options that govern a file: those of the nearest tsconfig, or of the referenced project that
 * lists the file. Each tsconfig is read once in a process.
 */
export function optionsFor(file: string): ts.CompilerOptions {
  const configFile = nearestConfig(dirname(file));
  if (!configFile) return {};
  const projects = projectsByConfig.get(configFile) ?? projectsOf(configFile);
  projectsByConfig.set(configFile, projects);
  return (ownerOf(withSlashes(file), projects, (config) => config) ?? projects[0])?.options ?? {};
}

/**
 * The project that lists a file. An `include` of `*.ts` omits schemas and rulesets, so the second choice is a
 * project that lists another file in the same folder.
 */
export function ownerOf<Project>(
  file: string,
  projects: readonly Project[],
  configOf: (project: Project) => ts.ParsedCommandLine,
): Project | undefined {
  const listing = (matches: (other: string) => boolean): Project | undefined =>
    projects.find((project) => configOf(project).fileNames.some(matches));
  return listing((other) => other === file) ?? listing((other) => dirname(other) === dirname(file));
}

function projectsOf(configFile: string): ts.ParsedCommandLine[] {
  // Listing a project's files is slow, and needless when there is only one project.
  const config = readConfig(ts, configFile, { readDirectory: () => [] });
  if (!config?.projectReferences?.length) return config ? [config] : [];
  const files = [configFile, ...config.projectReferences.map((each) => ts.resolveProjectReferencePath(each))];
  return files.flatMap((file) => readConfig(ts, file) ?? []);
}
