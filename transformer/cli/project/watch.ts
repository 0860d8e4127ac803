import type ts from "typescript";
import { displayName, fromTypeScript, printDiagnostics } from "../../project/report.js";
import { isFile } from "../../project/sources.js";
import { isError } from "../../project/translated-file.js";
import { checkAndEmit, createBuilder, type Built } from "./build.js";
import { openProject, type Project } from "./compiler.js";

/** Builds a project now and after every change. Projects that refer to it rebuild when its declarations change. */
export function watch({ compiler, configFile, config }: Project): void {
  let built: Built;

  // We read the tsconfig ourselves, as the watcher's reading knows neither our files nor newer options.
  const create: ts.CreateProgram<Built["builder"]> = (_roots, _options, host, previous) => {
    // The tsconfig may be missing for a moment while an editor or Git replaces it.
    if (isFile(configFile)) config = openProject(configFile).config;
    config.options.watch = true;
    built = createBuilder(compiler, config, host as ts.CompilerHost, previous);
    return built.builder;
  };
  const report = (diagnostic: ts.Diagnostic): void => printDiagnostics([fromTypeScript(diagnostic)]);
  const host = compiler.createWatchCompilerHost(configFile, {}, compiler.sys, create, report, () => {});
  host.afterProgramCreate = () => {
    const diagnostics = checkAndEmit(compiler, built);
    printDiagnostics(diagnostics);
    const errors = diagnostics.filter(isError).length;
    const time = new Date().toTimeString().slice(0, "00:00:00".length);
    const outcome = `Found ${errors} ${errors === 1 ? "error" : "errors"}. Watching for file changes.`;
    console.log(`${time} ${displayName(configFile)}: ${outcome}`);
  };
  compiler.createWatchProgram(host);
}
