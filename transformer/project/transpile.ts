import { basename, isAbsolute } from "node:path";
import ts from "#typescript";
import type { Renderable } from "../../ruleset-lang/diagnostics/render.js";
import { optionsFor } from "./config.js";
import { requireOwnSources } from "./dynamic-imports.js";
import { sourceRange } from "./positions.js";
import { fromTypeScript } from "./report.js";
import { mapToSource, type SourceMap } from "./source-map.js";
import { isDialect, isFile, readSource, withSlashes } from "./sources.js";
import { hasErrors, isError, translateFile, type TranslatedFile } from "./translated-file.js";

export type Format = "module" | "commonjs";

export interface Transpiled {
  readonly code: string;
  readonly map?: SourceMap;
  /** The code must not be run if there is an error among them. */
  readonly diagnostics: readonly Renderable[];
  /** The other files that the code depends on. */
  readonly schemas: readonly string[];
}

/** The tsconfig options that change what a file means. The rest concern checking or where output goes. */
const EMIT_OPTIONS = [
  "emitDecoratorMetadata",
  "experimentalDecorators",
  "jsx",
  "jsxFactory",
  "jsxFragmentFactory",
  "jsxImportSource",
  "useDefineForClassFields",
];

/** Turns one schema, ruleset or TypeScript file into JavaScript, without checking types. */
export function transpile(path: string, format: Format): Transpiled {
  const file = withSlashes(path);
  if (!isDialect(file)) return transpileTypeScript(file, format);
  const translated = expectFile(file, translateFile(file));
  const schemas = translated.schemas.filter((schema) => isAbsolute(schema));
  if (isPrecompiledDependency(file))
    return { ...emit(file, reexport(file), format), map: undefined, schemas: [] };

  // A fault in a schema is the likeliest cause of faults in its rules, so it comes first.
  if (hasErrors(translated)) {
    const causes = schemas.flatMap((schema) => translateFile(schema)?.diagnostics.filter(isError) ?? []);
    return { code: "", diagnostics: [...causes, ...translated.diagnostics], schemas };
  }
  const { code, map, diagnostics } = emit(file, translated.text, format);
  return {
    code,
    map: mapToSource(map, translated),
    diagnostics: [...translated.diagnostics, ...diagnostics.map((each) => placeInSource(each, translated))],
    schemas,
  };
}

function transpileTypeScript(file: string, format: Format): Transpiled {
  const source = expectFile(file, readSource(file));
  // We reject files that are too large or badly encoded, but a `.ts` file that tsc would accept must still run.
  const text = source.diagnostics.length > 0 ? (ts.sys.readFile(file) ?? "") : source.text;
  return { ...emit(file, text, format), schemas: [] };
}

function expectFile<T>(file: string, content: T | undefined): T {
  if (content === undefined) throw new Error(`There is no file ${file}.`);
  return content;
}

/**
 * Whether a package ships this file already compiled. Its own rules import that module, so compiling the file
 * again would give the program a second copy of the schema.
 */
function isPrecompiledDependency(file: string): boolean {
  return file.includes("/node_modules/") && isFile(`${file}.js`);
}

function reexport(file: string): string {
  const compiled = JSON.stringify(`./${basename(file)}.js`);
  return `export * from ${compiled};` + (file.endsWith(".ddl") ? `export { default } from ${compiled};` : "");
}

function emit(file: string, text: string, format: Format): Omit<Transpiled, "schemas"> & { map: SourceMap } {
  const extension = file.endsWith(".tsx") ? ".tsx" : format === "module" ? ".mts" : ".cts";
  const result = ts.transpileModule(text, {
    fileName: file + extension,
    reportDiagnostics: true,
    transformers: { before: format === "commonjs" ? [requireOwnSources] : [] },
    compilerOptions: emitOptions(file, format),
  });
  const diagnostics = (result.diagnostics ?? []).filter((each) => each.file).map(fromTypeScript);
  return {
    code: result.outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ""),
    map: { ...JSON.parse(result.sourceMapText ?? "{}"), file: undefined, sources: [file] },
    diagnostics: diagnostics.map((each) => ({
      ...each,
      span: each.span && { ...each.span, file },
      related: [],
    })),
  };
}

function emitOptions(file: string, format: Format): ts.CompilerOptions {
  const project = optionsFor(file);
  const esm = format === "module";
  const oldTarget = project.target !== undefined && project.target < ts.ScriptTarget.ES2022;
  return {
    useDefineForClassFields: !oldTarget,
    ...Object.fromEntries(Object.entries(project).filter(([name]) => EMIT_OPTIONS.includes(name))),
    verbatimModuleSyntax: esm && project.verbatimModuleSyntax,
    module: file.endsWith(".tsx") ? ts.ModuleKind[esm ? "ESNext" : "CommonJS"] : ts.ModuleKind.NodeNext,
    // The oldest Node that we run on has all of ES2022, but neither `using` nor decorators.
    target: ts.ScriptTarget.ES2022,
    sourceMap: true,
    inlineSources: true,
  };
}

function placeInSource(diagnostic: Renderable, { file, mappings }: TranslatedFile): Renderable {
  return { ...diagnostic, span: diagnostic.span && { file, ...sourceRange(mappings, diagnostic.span) } };
}
