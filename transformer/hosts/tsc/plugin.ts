import type ts from "typescript";
import { includedDialectFiles, type TypeScript } from "../../project/config.js";
import { isError } from "../../project/translated-file.js";
import { unparsedSourceFile, toTypeScript } from "./diagnostics.js";
import { createDialectProgram, isOurHost, type DialectProgram } from "./program.js";

/** The ts-patch program transformer: `{ "transform": "rulewright/transformer", "transformProgram": true }`. */
export default function transformProgram(
  program: ts.Program,
  givenHost: ts.CompilerHost | undefined,
  _config: unknown,
  extras: { ts: typeof ts },
): ts.Program {
  if (!extras) return explainMissingFlag();
  const compiler = extras.ts;
  const options = program.getCompilerOptions();
  const host = givenHost ?? compiler.createCompilerHost(options);
  if (isOurHost(host) || !isBuild(host, options)) return program;

  const configFile = options.configFilePath as string | undefined;
  const result = createDialectProgram(compiler, {
    rootNames: program.getRootFileNames(),
    dialectRoots: configFile ? includedDialectFiles(compiler, configFile) : [],
    options,
    host,
    projectReferences: program.getProjectReferences(),
    configFileParsingDiagnostics: program.getConfigFileParsingDiagnostics(),
    oldProgram: program,
  });
  printWarnings(compiler, host, result);
  return result.program;
}

/** A TypeScript that is patched in place also calls us for an editor's programs, and to transpile one file. */
function isBuild(host: ts.CompilerHost, options: ts.CompilerOptions): boolean {
  return !host.getCancellationToken && !options.noResolve;
}

/** tsc fails the build on a diagnostic of any category, so we print warnings ourselves. */
function printWarnings(
  compiler: TypeScript,
  host: ts.CompilerHost,
  { program, files }: DialectProgram,
): void {
  const warnings = [...files.values()]
    .flatMap(({ diagnostics }) => diagnostics.filter((each) => !isError(each)))
    .map((warning) =>
      toTypeScript(compiler, warning, ({ file, start, end }) => ({
        file: unparsedSourceFile(compiler, file),
        start,
        length: end - start,
      })),
    );
  if (warnings.length === 0) return;
  const pretty = program.getCompilerOptions().pretty ?? (process.stdout.isTTY && !process.env.NO_COLOR);
  const format = pretty ? compiler.formatDiagnosticsWithColorAndContext : compiler.formatDiagnostics;
  compiler.sys.write(format(warnings, host));
}

/** Without the flag, ts-patch calls us while emitting, when it is too late to add files. */
function explainMissingFlag(): never {
  const message =
    'The "rulewright/transformer" entry in tsconfig.json needs "transformProgram": true. "rulewright init" adds it.';
  throw Object.assign(new Error(message), { stack: message });
}
