import { basename, dirname } from "node:path";
import { findPackage } from "../../project/package.js";
import { isFile } from "../../project/sources.js";
import { JsonFile, type Change } from "./json-file.js";
import { ownSpecifier } from "./origin.js";

const BUILD = { build: "rulewright build" };
const STARTER_SCRIPTS = { start: "rulewright run src/main.ts", ...BUILD };
const KINDS = ["dependencies", "devDependencies", "peerDependencies"];
const STARTER_MAIN = "dist/main.js";

export interface Manifest {
  readonly changes: Change[];
  readonly isModule: boolean;
}

/** The package.json for a project that gets its first tsconfig and, if it is `empty`, the starter. */
export function planManifest(file: string, empty: boolean): Manifest {
  if (!isFile(file)) return { changes: [newManifest(file, empty)], isModule: true };
  const json = new JsonFile(file);

  // `npm init` writes "commonjs" and "index.js" without asking, so an empty project has not chosen them.
  const untouched = String(json.get("scripts", "test")).includes("no test specified");
  if (empty && (untouched || json.get("type") === undefined)) json.set(["type"], "module");
  if (empty && (json.get("main") ?? "index.js") === "index.js") json.set(["main"], STARTER_MAIN);
  for (const [name, script] of Object.entries(empty ? STARTER_SCRIPTS : BUILD)) {
    if (json.get("scripts", name) === undefined) json.set(["scripts", name], script);
  }
  addDependency(json, dirname(file));
  return { changes: json.changes(), isModule: json.get("type") === "module" };
}

/** The package.json of a project that already has a tsconfig needs nothing but Rulewright itself. */
export function extendManifest(file: string): Change[] {
  if (!isFile(file)) return [];
  const json = new JsonFile(file);
  addDependency(json, dirname(file));
  return json.changes();
}

function addDependency(json: JsonFile, folder: string): void {
  const listed = KINDS.some((kind) => json.get(kind, "rulewright") !== undefined);
  if (!listed && !findPackage("rulewright", folder)) json.set(["dependencies", "rulewright"], ownSpecifier());
}

function newManifest(file: string, empty: boolean): Change {
  const words =
    basename(dirname(file))
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const name = words.join("-");
  const manifest = {
    name: name === "" || name === "rulewright" ? "app" : name,
    private: true,
    type: "module",
    ...(empty && { main: STARTER_MAIN }),
    scripts: empty ? STARTER_SCRIPTS : BUILD,
    dependencies: { rulewright: ownSpecifier() },
  };
  return { file, content: `${JSON.stringify(manifest, undefined, 2)}\n`, note: "" };
}
