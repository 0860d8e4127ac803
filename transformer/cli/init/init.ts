import { ownSpecifier } from "./origin.js";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findPackage } from "../../project/package.js";
import { displayName } from "../../project/report.js";
import { isFile, SOURCE_EXTENSIONS, withSlashes } from "../../project/sources.js";
import { InputError } from "../common/errors.js";
import { installedTypeScript, isNative } from "../project/compiler.js";
import { filesBeneath, isWithin } from "../project/files.js";
import type { Change } from "./json-file.js";
import { extendManifest, planManifest } from "./manifest.js";
import { starterFiles } from "./starter.js";
import { extendConfig, newConfig } from "./tsconfig.js";

/** Plans every change before it makes any, so that a refusal leaves the folder as it was. */
export function init(path: string): void {
  const folder = resolve(path);
  if (isFile(folder)) throw new InputError(`${path} is a file, not a folder.`);
  const configFile = withSlashes(join(folder, "tsconfig.json"));
  const changes = isFile(configFile)
    ? [...extendConfig(configFile), ...extendManifest(join(folder, "package.json"))]
    : planProject(folder, configFile);

  for (const { file, content, note } of changes) {
    const verb = existsSync(file) ? "Updated" : "Created";
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
    console.log(`${verb} ${displayName(file)}${note && `: ${note}`}`);
  }
  if (changes.length === 0) console.log("This project is already set up.");
  const hasStarter = changes.some(({ file }) => file.endsWith("main.ts"));
  console.log(
    `\nNext:\n${nextSteps(folder, hasStarter)
      .map((step) => `  ${step}`)
      .join("\n")}`,
  );
}

function planProject(folder: string, configFile: string): Change[] {
  const code = filesBeneath(folder, [...SOURCE_EXTENSIONS, ".js", ".cjs"]);
  const sources = code.filter((file) => !/\.c?js$/.test(file));
  const inSrc = sources.length === 0 || sources.some((file) => isWithin(join(folder, "src"), file));
  const manifest = planManifest(join(folder, "package.json"), code.length === 0);
  const config = newConfig(inSrc ? "src" : ".", findPackage("@types/node", folder) !== undefined);
  const starter = Object.entries(sources.length === 0 ? starterFiles(manifest.isModule) : {})
    .map(([name, content]) => ({ file: join(folder, name), content, note: "" }))
    .filter(({ file }) => !existsSync(file));
  return [...manifest.changes, { file: configFile, content: config, note: "" }, ...starter];
}

function nextSteps(folder: string, hasStarter: boolean): string[] {
  const installed = findPackage("rulewright", folder) !== undefined;
  const native = isNative(installedTypeScript(folder));
  const step = (command: string, purpose: string): string => `${command.padEnd(36)}# ${purpose}`;
  return [
    ...(folder === process.cwd() ? [] : [`cd ${displayName(folder).replace(/^.*\s.*$/, '"$&"')}`]),
    ...(installed
      ? []
      : [isFile(join(folder, "package.json")) ? "npm install" : `npm install "${ownSpecifier()}"`]),
    ...(hasStarter ? [step("npx rulewright run src/main.ts", "run it from its sources")] : []),
    step("npx rulewright build", "check and compile, as tspc does"),
    ...(native ? [step("npx tsc --runExternalCode --noEmit", "check with TypeScript 7")] : []),
  ];
}
