import { extname, isAbsolute } from "node:path";
import type ts from "typescript";
import { includedDialectFiles, readConfig, type TypeScript } from "../../project/config.js";
import { isDialect } from "../../project/sources.js";
import { requestRebuild } from "./internals.js";
import type { DialectProgram } from "./program.js";

const POLLING_INTERVAL = 250;

const watchersByConfig = new Map<string, readonly ts.FileWatcher[]>();

/** tsc watches only the extensions that it knows, so we watch ours and tell it when to build again. */
export function watchDialectFiles(
  compiler: TypeScript,
  configFile: string,
  host: ts.CompilerHost,
  { program, files }: DialectProgram,
): void {
  const { watchFile, watchDirectory, setModifiedTime } = compiler.sys;
  const config = readConfig(compiler, configFile);
  if (!watchFile || !watchDirectory || !config) return;

  // `--build --watch` has no hook to request a build, but it rebuilds a project whose tsconfig was touched.
  const rebuild = (): unknown => requestRebuild(host, program) || setModifiedTime?.(configFile, new Date());
  const included = config.fileNames.filter(isDialect).join();
  const onEntryChange = (path: string): void => {
    const mayMatter = isDialect(path) || extname(path) === "";
    if (mayMatter && includedDialectFiles(compiler, configFile).join() !== included) rebuild();
  };

  const paths = new Set([...files.values()].flatMap(({ file, schemas }) => [file, ...schemas]));
  const watchers = [
    ...[...paths]
      .filter((path) => isAbsolute(path))
      .map((path) => watchFile(path, rebuild, POLLING_INTERVAL, config.watchOptions)),
    ...Object.entries(config.wildcardDirectories ?? {}).map(([folder, flags]) =>
      watchDirectory(
        folder,
        onEntryChange,
        flags === compiler.WatchDirectoryFlags.Recursive,
        config.watchOptions,
      ),
    ),
  ];
  // The old watchers close after the new ones have started, so that no change is missed in between.
  watchersByConfig.get(configFile)?.forEach((watcher) => watcher.close());
  watchersByConfig.set(configFile, watchers);
}
