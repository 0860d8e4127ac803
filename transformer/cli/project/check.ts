import { dirname } from "node:path";
import ts from "#typescript";
import type { Renderable } from "../../../ruleset-lang/diagnostics/render.js";
import { nearestConfig, ownerOf } from "../../project/config.js";
import { inferProject } from "../../project/inferred-project.js";
import { build } from "./build.js";
import { inBuildOrder, type Project } from "./compiler.js";

/** Checks a project and those it refers to, whose declarations are kept in memory so that nothing is written. */
export function checkProject(configFile: string): Renderable[] {
  const written = new Map<string, string>();
  return inBuildOrder(configFile).flatMap((project) => {
    const output = project.configFile === configFile ? { noEmit: true } : { noEmitOnError: false };
    Object.assign(project.config.options, output);
    return build(project.compiler, project.config, inMemory(project.compiler.sys, written));
  });
}

/** Checks files and what they import, under the options of the project that each belongs to, if any. */
export function checkFiles(files: readonly string[]): Renderable[] {
  const projects = new Map<string, Project[]>();
  const groups = new Map<Project | undefined, string[]>();
  for (const file of files) {
    const configFile = nearestConfig(dirname(file));
    if (configFile && !projects.has(configFile)) projects.set(configFile, inBuildOrder(configFile));
    const owner = ownerOf(file, projects.get(configFile ?? "") ?? [], ({ config }) => config);
    groups.set(owner, [...(groups.get(owner) ?? []), file]);
  }
  return [...groups].flatMap(([project, group]) =>
    project ? checkWithin(project, group) : checkAlone(group),
  );
}

function checkWithin({ compiler, config }: Project, files: readonly string[]): Renderable[] {
  const ambient = config.fileNames.filter((file) => file.endsWith(".d.ts"));
  Object.assign(config.options, {
    noEmit: true,
    composite: false,
    incremental: false,
    tsBuildInfoFile: undefined,
  });
  return build(compiler, { ...config, fileNames: [...files, ...ambient] }, inMemory(compiler.sys, new Map()));
}

function checkAlone(files: readonly string[]): Renderable[] {
  const { options, ambient } = inferProject(dirname(files[0]));
  return build(ts, { options, fileNames: [...files, ...ambient], errors: [] });
}

/**
 * A file system that keeps writes in `written`. It hides `.tsbuildinfo` files: a project that looked up to
 * date would emit nothing, and the projects that refer to it need its declarations.
 */
function inMemory(disk: ts.System, written: Map<string, string>): ts.System {
  return {
    ...disk,
    writeFile: (path, text) => void written.set(path, text),
    createDirectory: () => {},
    readFile: (path) =>
      path.endsWith(".tsbuildinfo") ? undefined : (written.get(path) ?? disk.readFile(path)),
    fileExists: (path) => written.has(path) || disk.fileExists(path),
    directoryExists: (path) =>
      disk.directoryExists(path) || [...written.keys()].some((file) => file.startsWith(`${path}/`)),
  };
}
