import { basename, dirname } from "node:path";
import { version } from "../../hosts/package.js";
import { isFile } from "../../hosts/sources.js";
import { findPackage } from "../project/compiler.js";
import { JsonFile, type Change } from "./json-file.js";

const BUILD = { build: "rulewright build" };
const STARTER_SCRIPTS = { start: "rulewright run src/main.ts", ...BUILD };
const STARTER_MAIN = "dist/main.js";

export interface Manifest {
  readonly changes: Change[];
  readonly isModule: boolean;
}

/** The package.json for a project that gets its first tsconfig and, if it is `empty`, the starter. */
export function planManifest(file: string, empty: boolean): Manifest {
  if (!isFile(file)) return { changes: [newManifest(file, empty)], isModule: true };
  const json = new JsonFile(file);

  // `npm init` writes "commonjs" and "index.js" without asking, so in an empty project they are no choice.
  const untouched = String(json.get("scripts", "test")).includes("no test specified");
  if (empty && (untouched || json.get("type") === undefined)) json.set(["type"], "module");
  if (empty && (json.get("main") ?? "index.js") === "index.js") json.set(["main"], STARTER_MAIN);
  for (const [name, script] of Object.entries(empty ? STARTER_SCRIPTS : BUILD)) {
    if (json.get("scripts", name) === undefined) json.set(["scripts", name], script);
  }
  const listed = ["dependencies", "devDependencies"].some(
    (kind) => json.get(kind, "rulewright") !== undefined,
  );
  if (!listed && !findPackage("rulewright", dirname(file)))
    json.set(["dependencies", "rulewright"], `^${version}`);
  return { changes: json.changes(), isModule: json.get("type") === "module" };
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
    dependencies: { rulewright: `^${version}` },
  };
  return { file, content: `${JSON.stringify(manifest, undefined, 2)}\n`, note: "" };
}
