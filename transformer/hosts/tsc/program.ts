import { createHash } from "node:crypto";
import { resolve } from "node:path";
import type ts from "typescript";
import type { TypeScript } from "../../project/config.js";
import { isDialect, withSlashes } from "../../project/sources.js";
import { translateFile, type TranslatedFile } from "../../project/translated-file.js";
import { isInvalidSchema, reportInSource } from "./diagnostics.js";
import { adaptEmit } from "./emit.js";
import { allowDialectFiles, isReusable, setVersion } from "./internals.js";
import { Resolver } from "./resolver.js";
import { watchDialectFiles } from "./watch.js";

export interface ProgramRequest extends ts.CreateProgramOptions {
  readonly host: ts.CompilerHost;
  /** The schemas and rulesets to compile even if nothing imports them. */
  readonly dialectRoots: readonly string[];
}

export interface DialectProgram {
  readonly program: ts.Program;
  /** The program's schemas and rulesets, by file name. */
  readonly files: ReadonlyMap<string, TranslatedFile>;
}

const NO_INPUTS = 18003;
/**
 * This file declares every `*.ddl` and `*.ruleset` module, to tell users of plain tsc that they need the plugin.
 * With the plugin we empty it, or a misspelt import would resolve to it.
 */
const MISSING_PLUGIN = "/runtime/missing-plugin.d.ts";
/** Added to a schema that has errors. Fixing them then changes its exports, so its importers are checked again. */
const INVALID_SCHEMA_MARKER = "\n;export declare const $faulty: true;";
const OUR_HOST = Symbol.for("rulewright.host");

/** A TypeScript that is patched in place calls the plugin for the programs that we make ourselves, too. */
export function isOurHost(host: ts.CompilerHost): boolean {
  return OUR_HOST in host;
}

/**
 * Makes a program in which schemas and rulesets stand as their translations, under their own names.
 * The files that `oldProgram` has already parsed are reused.
 */
export function createDialectProgram(compiler: TypeScript, request: ProgramRequest): DialectProgram {
  const { options, dialectRoots: included } = request;
  allowDialectFiles(options);
  const configFile = options.configFilePath as string | undefined;
  const resolver = new Resolver(compiler, request, included);
  const files = new Map<string, TranslatedFile>();

  const create = (dialectRoots: readonly string[], previous?: ts.Program): ts.Program =>
    compiler.createProgram({
      options,
      rootNames: withDialectRoots(request.rootNames, dialectRoots),
      projectReferences: request.projectReferences,
      configFileParsingDiagnostics: request.configFileParsingDiagnostics?.filter(
        ({ code }) => code !== NO_INPUTS || dialectRoots.length === 0,
      ),
      host: translatingHost(compiler, request, resolver, files, previous),
    });

  const roots = included.filter((file) => !resolver.isBuiltElsewhere(file));
  let program = create(roots, request.oldProgram);
  // `--build` decides by the recorded roots alone whether to call us, so imported files must be roots too.
  const imported = unlistedDialectFiles(program);
  if (imported.length > 0) program = create([...roots, ...imported], program);

  reportInSource(compiler, program, files, resolver);
  adaptEmit(compiler, program, request.host, files, resolver);
  if (options.watch && configFile) watchDialectFiles(compiler, configFile, request.host, { program, files });
  return { program, files };
}

/** Leaves out files that `rulewright generate` or a build wrote beside a source, as they clash with its output. */
function withDialectRoots(roots: readonly string[], dialectRoots: readonly string[]): string[] {
  const generated = new Set(dialectRoots.flatMap((file) => [`${file}.ts`, `${file}.d.ts`, `${file}.js`]));
  return [...new Set([...roots.filter((file) => !generated.has(file)), ...dialectRoots])];
}

function unlistedDialectFiles(program: ts.Program): string[] {
  const roots = new Set(program.getRootFileNames());
  return program
    .getSourceFiles()
    .filter((file) => isDialect(file.fileName) && !program.isSourceFileFromExternalLibrary(file))
    .map(({ fileName }) => fileName)
    .filter((name) => !roots.has(name));
}

function translatingHost(
  compiler: TypeScript,
  { host, options }: ProgramRequest,
  resolver: Resolver,
  files: Map<string, TranslatedFile>,
  previous: ts.Program | undefined,
): ts.CompilerHost {
  const getSourceFile: ts.CompilerHost["getSourceFile"] = (fileName, language, ...rest) => {
    if (fileName.endsWith(MISSING_PLUGIN)) {
      const blank = compiler.createSourceFile(fileName, "", language);
      setVersion(blank, "blank");
      return blank;
    }
    const parsed = previous?.getSourceFile(fileName);
    if (!isDialect(fileName)) {
      return parsed?.fileName === fileName && isReusable(parsed)
        ? parsed
        : host.getSourceFile(fileName, language, ...rest);
    }
    const path = withSlashes(resolve(host.getCurrentDirectory(), fileName));
    const translated = files.get(fileName) ?? translateFile(path, options);
    if (!translated) return undefined;
    files.set(fileName, translated);
    const parsing = {
      ...(typeof language === "object" ? language : { languageVersion: language }),
      // TypeScript consults package.json's "type" only for extensions that it knows.
      impliedNodeFormat: compiler.getImpliedNodeFormatForFile(`${path}.ts`, undefined, host, options),
    };
    const text = translated.text + (isInvalidSchema(translated) ? INVALID_SCHEMA_MARKER : "");
    const file = compiler.createSourceFile(fileName, text, parsing, false, compiler.ScriptKind.TS);
    setVersion(file, createHash("sha256").update(JSON.stringify(translated)).digest("hex"));
    return file;
  };
  const wrapped: ts.CompilerHost = {
    ...host,
    getSourceFile,
    getSourceFileByPath: undefined,
    resolveModuleNameLiterals: (...args) => resolver.resolveAll(...args),
    getModuleResolutionCache: () => resolver.cache,
  };
  return Object.assign(wrapped, { [OUR_HOST]: true });
}
