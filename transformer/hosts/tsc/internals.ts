import type ts from "typescript";
import type { TypeScript } from "../../project/config.js";

// All that we rely on beyond TypeScript's public API is in this file. The tests run it on 5.9 and 6.0.

interface InternalSourceFile extends ts.SourceFile {
  version?: string;
  path: string;
  resolvedPath: string;
  redirectInfo?: unknown;
}

interface InternalHost extends ts.CompilerHost {
  /** Watch mode's way to ask for another build. Build mode has none. */
  onInvalidatedResolution?(): void;
}

export type DiagnosticsGetter = (
  file?: ts.SourceFile,
  token?: ts.CancellationToken,
) => readonly ts.Diagnostic[];

/** The builder, which `--incremental`, `--watch` and `--build` use, asks for the last two. */
const DIAGNOSTICS_GETTERS = [
  "getSyntacticDiagnostics",
  "getSemanticDiagnostics",
  "getDeclarationDiagnostics",
  "getBindAndCheckDiagnostics",
  "getProgramDiagnostics",
] as const;

export type DiagnosticsKind = (typeof DIAGNOSTICS_GETTERS)[number];

export function wrapDiagnostics(
  program: ts.Program,
  wrap: (kind: DiagnosticsKind, original: DiagnosticsGetter) => DiagnosticsGetter,
): void {
  const getters = program as unknown as Record<DiagnosticsKind, DiagnosticsGetter>;
  for (const kind of DIAGNOSTICS_GETTERS) getters[kind] = wrap(kind, getters[kind]);
}

/** Lets a program hold files that end in `.ddl` and `.ruleset`. */
export function allowDialectFiles(options: ts.CompilerOptions): void {
  options.allowNonTsExtensions = true;
}

/** An incremental build checks and emits a file again only when its version changes. */
export function setVersion(file: ts.SourceFile, version: string): void {
  (file as InternalSourceFile).version = version;
}

/** A redirect stands for a second copy of a package, and belongs to the program that made it. */
export function isReusable(file: ts.SourceFile): boolean {
  return (file as InternalSourceFile).redirectInfo === undefined;
}

/** Whether the builder emits declarations only to learn if a file's shape has changed. */
export function isSignatureEmit(extraEmitArguments: readonly unknown[]): boolean {
  return extraEmitArguments[0] === true;
}

const ORIGINAL = "?original";

/**
 * Gives source files that hold the user's text, for diagnostics to point into. `.tsbuildinfo` stores a
 * diagnostic's file by its path, so each gets a path of its own, for which the program then answers.
 */
export function originalFiles(
  compiler: TypeScript,
  program: ts.Program,
  textOf: (fileName: string) => string | undefined,
): (fileName: string) => ts.SourceFile | undefined {
  const files = new Map<string, ts.SourceFile>();
  const original = (fileName: string): ts.SourceFile | undefined => {
    const translated = program.getSourceFile(fileName) as InternalSourceFile | undefined;
    if (translated && files.has(translated.path)) return files.get(translated.path);
    const text = translated && textOf(translated.fileName);
    if (!translated || text === undefined) return undefined;
    const path = translated.path + ORIGINAL;
    const blank = compiler.createSourceFile(translated.fileName, "", compiler.ScriptTarget.Latest);
    files.set(translated.path, Object.assign(blank, { text, end: text.length, path, resolvedPath: path }));
    return blank;
  };
  const byPath = program.getSourceFileByPath;
  program.getSourceFileByPath = (path) =>
    path.endsWith(ORIGINAL) ? original(path.slice(0, -ORIGINAL.length)) : byPath(path);
  return original;
}

/** Asks watch mode to build again. Gives `false` if the host offers no way to. */
export function requestRebuild(host: ts.CompilerHost, program: ts.Program): boolean {
  const { onInvalidatedResolution } = host as InternalHost;
  if (!onInvalidatedResolution) return false;
  // Watch mode would skip the build if the program's roots were still those of the tsconfig.
  program.getRootFileNames = () => [""];
  onInvalidatedResolution();
  return true;
}
