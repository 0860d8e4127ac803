import { realpathSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import type { Renderable } from "../../ruleset-lang/diagnostics/render.js";
import { createDialectProgram } from "../../transformer/hosts/tsc/program.js";
import { inferProject } from "../../transformer/project/inferred-project.js";
import { displayName, formatDiagnostics, fromTypeScript } from "../../transformer/project/report.js";
import { isRelative } from "../../transformer/project/resolve.js";
import { isDialect, withSlashes } from "../../transformer/project/sources.js";
import { isError } from "../../transformer/project/translated-file.js";
import type { Project } from "./project.js";

/** The declarations of TypeScript, Node and Rulewright, which are the same for every project. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/**
 * Checks some files of a project under the options of `rulewright check`, and writes their JavaScript beside
 * them. It runs in this process, in a tenth of the command's time. Gives the errors as text, and the warnings that
 * `rulewright run` would print for an entry file and what it imports.
 */
export function build(project: Project, names: readonly string[]) {
  const inferred = inferProject(project.folder);
  const options: ts.CompilerOptions = {
    ...inferred.options,
    noEmit: false,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.esnext.full.d.ts"],
    rewriteRelativeImportExtensions: true,
    inlineSourceMap: true,
  };
  const paths = names.map((name) => withSlashes(join(project.folder, name)));
  const { program, files } = createDialectProgram(ts, {
    options,
    rootNames: [
      ...paths.filter((path) => !isDialect(path)),
      ...inferred.ambient.map((path) => withSlashes(realpathSync(path))),
    ],
    dialectRoots: paths.filter(isDialect),
    host: cachingHost(options, withSlashes(project.folder)),
  });
  const errors = ts.getPreEmitDiagnostics(program).map(fromTypeScript).filter(isError);
  program.emit();
  const warnings = (entry: string) => {
    const reached = importsFrom(program, withSlashes(join(project.folder, entry)));
    const found = [...reached].flatMap((path) => files.get(path)?.diagnostics ?? []);
    return report(found);
  };
  const report = (diagnostics: readonly Renderable[]) =>
    formatDiagnostics(diagnostics, false).replaceAll(`${displayName(project.folder)}/`, "");
  return { errors: report(errors), warnings };
}

/** A file and the files that it reaches by relative imports. */
function importsFrom(program: ts.Program, entry: string): Set<string> {
  const paths = new Set([entry]);
  for (const path of paths) {
    for (const { fileName } of ts.preProcessFile(program.getSourceFile(path)?.text ?? "").importedFiles) {
      if (isRelative(fileName)) paths.add(posix.join(posix.dirname(path), fileName.replace(/\.js$/, ".ts")));
    }
  }
  return paths;
}

function cachingHost(options: ts.CompilerOptions, folder: string): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const getSourceFile: ts.CompilerHost["getSourceFile"] = (name, ...rest) => {
    if (name.startsWith(`${folder}/`)) return host.getSourceFile(name, ...rest);
    if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, ...rest));
    return parsed.get(name);
  };
  return {
    ...host,
    getSourceFile,
    getCurrentDirectory: () => folder,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
  };
}
