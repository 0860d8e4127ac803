import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import ts from "#typescript";
import { readConfig, type TypeScript } from "../../project/config.js";
import { findPackage } from "../../project/package.js";
import { displayName } from "../../project/report.js";
import { InputError } from "../common/errors.js";

const UNKNOWN_OPTION = [5023, 5025];

export interface Installed {
  readonly folder: string;
  /** Such as 509 for 5.9. */
  readonly release: number;
}

export function installedTypeScript(from: string): Installed | undefined {
  const folder = findPackage("typescript", from);
  if (!folder) return undefined;
  const [major, minor] = JSON.parse(ts.sys.readFile(join(folder, "package.json")) ?? "").version.split(".");
  return { folder, release: Number(major) * 100 + Number(minor) };
}

/** TypeScript 7 is a native program, without the API that we build through. */
export function isNative(installed: Installed | undefined): boolean {
  return installed !== undefined && installed.release >= 700;
}

export interface Project {
  readonly compiler: TypeScript;
  readonly configFile: string;
  readonly config: ts.ParsedCommandLine;
}

/** Reads a tsconfig with the project's own TypeScript if that is 5.9 or 6, and otherwise with ours. */
export function openProject(configFile: string): Project {
  const installed = installedTypeScript(dirname(configFile));
  const usable = installed !== undefined && installed.release >= 509 && installed.release < 700;
  const compiler: TypeScript = usable ? createRequire(configFile)(installed.folder) : ts;
  const config =
    installed && isNative(installed)
      ? readNewerConfig(configFile, installed)
      : readConfig(compiler, configFile);
  if (!config) throw new InputError(`cannot read ${displayName(configFile)}.`);
  return { compiler, configFile, config };
}

/**
 * Reads a tsconfig that was written for TypeScript 7 with our TypeScript 6. Targets that only 7 knows are read
 * as `esnext`, and options that only 7 knows are not reported.
 */
function readNewerConfig(configFile: string, { folder }: Installed): ts.ParsedCommandLine | undefined {
  const readFile = (file: string): string | undefined =>
    ts.sys.readFile(file)?.replace(/"es20(?:2[6-9]|[3-9]\d)(?=[."])/gi, '"esnext');
  const config = readConfig(ts, configFile, { readFile });
  const documented = ts.sys.readFile(join(folder, "schemas/tsconfig.schema.json")) ?? "";
  const isNewerOption = ({ code, file, start = 0, length = 0 }: ts.Diagnostic): boolean =>
    UNKNOWN_OPTION.includes(code) && documented.includes(`${file?.text.slice(start, start + length)}:`);
  if (!config) return undefined;
  config.options.target ??= ts.ScriptTarget.ESNext;
  return { ...config, errors: config.errors.filter((error) => !isNewerOption(error)) };
}

/** A project and all that it refers to, each after those that it needs. */
export function inBuildOrder(configFile: string): Project[] {
  const projects = new Map<string, Project>();
  const visit = (file: string, chain: readonly string[]): void => {
    if (chain.includes(file)) {
      throw new InputError(
        `projects refer to each other: ${[...chain, file].map(displayName).join(" -> ")}.`,
      );
    }
    if (projects.has(file)) return;
    const project = openProject(file);
    for (const reference of project.config.projectReferences ?? []) {
      visit(ts.resolveProjectReferencePath(reference), [...chain, file]);
    }
    projects.set(file, project);
  };
  visit(configFile, []);
  return [...projects.values()];
}
