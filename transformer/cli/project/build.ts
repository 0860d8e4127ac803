import type ts from "typescript";
import type { Renderable } from "../../../ruleset-lang/diagnostics/render.js";
import type { TypeScript } from "../../project/config.js";
import { fromTypeScript, OUR_SOURCE } from "../../project/report.js";
import { isDialect } from "../../project/sources.js";
import { createDialectProgram, type DialectProgram } from "../../hosts/tsc/program.js";

export interface Built extends DialectProgram {
  readonly builder: ts.EmitAndSemanticDiagnosticsBuilderProgram;
}

/** A program that remembers what the last build did, from memory or from `.tsbuildinfo`. */
export function createBuilder(
  compiler: TypeScript,
  config: ts.ParsedCommandLine,
  host: ts.CompilerHost,
  previous: Built["builder"] | undefined = compiler.readBuilderProgram(config.options, host),
): Built {
  const result = createDialectProgram(compiler, {
    rootNames: config.fileNames.filter((file) => !isDialect(file)),
    dialectRoots: config.fileNames.filter(isDialect),
    options: config.options,
    projectReferences: config.projectReferences,
    configFileParsingDiagnostics: compiler.getConfigFileParsingDiagnostics(config),
    host,
  });
  const problems = result.program.getConfigFileParsingDiagnostics();
  const builder = compiler.createEmitAndSemanticDiagnosticsBuilderProgram(
    result.program,
    host,
    previous,
    problems,
  );
  return { ...result, builder };
}

/** Checks and emits in tsc's order. Our diagnostics come before TypeScript's, which they often cause. */
export function checkAndEmit(compiler: TypeScript, { builder, files }: Built): Renderable[] {
  const { declaration, composite, noEmit } = builder.getCompilerOptions();
  const phases = [
    () => builder.getSyntacticDiagnostics(),
    () => [...builder.getOptionsDiagnostics(), ...builder.getGlobalDiagnostics()],
    () => builder.getSemanticDiagnostics(),
    () => (noEmit && (declaration || composite) ? builder.getDeclarationDiagnostics() : []),
  ];
  const found = phases.reduce<readonly ts.Diagnostic[]>(
    (earlier, next) => (earlier.length > 0 ? earlier : next()),
    [],
  );
  const all = [...builder.getConfigFileParsingDiagnostics(), ...found, ...builder.emit().diagnostics];
  const theirs = compiler.sortAndDeduplicateDiagnostics(all).filter(({ source }) => source !== OUR_SOURCE);
  const schemasFirst = [...files.values()].sort(
    (a, b) => +b.file.endsWith(".ddl") - +a.file.endsWith(".ddl"),
  );
  return [...schemasFirst.flatMap(({ diagnostics }) => diagnostics), ...theirs.map(fromTypeScript)];
}

export function build(
  compiler: TypeScript,
  config: ts.ParsedCommandLine,
  system = compiler.sys,
): Renderable[] {
  const host = compiler.createIncrementalCompilerHost(config.options, system);
  host.jsDocParsingMode = compiler.JSDocParsingMode.ParseForTypeErrors;
  shareLibraries(host);
  return checkAndEmit(compiler, createBuilder(compiler, config, host));
}

/** By path, which also tells the compilers apart, as each has its own copy. */
const parsedLibraries = new Map<string, ts.SourceFile | undefined>();

/** Parses TypeScript's own `lib.*.d.ts` once for all the projects of a run, as `tsc --build` does. */
function shareLibraries(host: ts.CompilerHost): void {
  const folder = `${host.getDefaultLibLocation?.()}/`;
  const { getSourceFile } = host;
  host.getSourceFile = (file, ...rest) => {
    if (!file.startsWith(folder)) return getSourceFile(file, ...rest);
    if (!parsedLibraries.has(file)) parsedLibraries.set(file, getSourceFile(file, ...rest));
    return parsedLibraries.get(file);
  };
}
