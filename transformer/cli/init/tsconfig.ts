import { dirname } from "node:path";
import ts from "#typescript";
import { readConfig } from "../../project/config.js";
import { installedTypeScript, isNative } from "../project/compiler.js";
import { inline } from "./json-edit.js";
import { JsonFile, type Change } from "./json-file.js";

const PLUGIN = { transform: "rulewright/transformer", transformProgram: true };
const MAPPER = { package: "rulewright", outputExtensions: { ".ruleset": ".ruleset.js", ".ddl": ".ddl.js" } };

export function newConfig(sources: string, hasNodeTypes: boolean): string {
  return `{
  "compilerOptions": {
    "target": "es2022",
    "lib": ["es2023", "esnext.disposable"${hasNodeTypes ? "" : ', "dom"'}],
    "module": "nodenext",
    ${hasNodeTypes ? '"types": ["node"],' : `// For Node's own API, run "npm install -D @types/node" and add: "types": ["node"],`}
    "strict": true,
    "skipLibCheck": true,
    "rootDir": "${sources}",
    "outDir": "dist",
    "sourceMap": true,
    "noEmitOnError": true,
    "rewriteRelativeImportExtensions": true,
    // Plain tsc ignores this and cannot find .ddl and .ruleset files. Use "rulewright build" or "tspc".
    "plugins": [${inline(PLUGIN)}]
  },
  // For TypeScript 7, whose "tsc --runExternalCode" checks them.
  "contentMappers": [
    ${inline(MAPPER)}
  ],
  "include": ["${sources}"]
}
`;
}

/** Adds what is missing to a tsconfig or, if that only gathers other projects, to theirs. */
export function extendConfig(configFile: string, seen = new Set<string>()): Change[] {
  if (seen.has(configFile)) return [];
  seen.add(configFile);
  const json = new JsonFile(configFile);
  const config = readConfig(ts, configFile);
  if (!config) return [];
  if (config.fileNames.length === 0 && config.projectReferences?.length) {
    return config.projectReferences.flatMap((each) =>
      extendConfig(ts.resolveProjectReferencePath(each), seen),
    );
  }
  addPlugin(json, config.options);
  if (isNative(installedTypeScript(dirname(configFile)))) addMapper(json, config.options);
  return json.changes();
}

function addPlugin(json: JsonFile, options: ts.CompilerOptions): void {
  const path = ["compilerOptions", "plugins"];
  const own = json.list(...path);
  const plugins = own ?? ((options.plugins ?? []) as unknown as Record<string, unknown>[]);
  const index = plugins.findIndex(({ transform }) => transform === PLUGIN.transform);
  if (plugins[index]?.transformProgram === true) return;
  // A list here replaces the one that `extends` brings, so it must repeat that one's entries.
  if (!own) json.set(path, [...plugins.filter((_, other) => other !== index), PLUGIN]);
  else if (index >= 0) json.set([...path, index, "transformProgram"], true);
  else json.set([...path, -1], PLUGIN);
}

function addMapper(json: JsonFile, options: ts.CompilerOptions): void {
  const mappers = json.list("contentMappers");
  if (!mappers) json.set(["contentMappers"], [MAPPER]);
  else if (!mappers.some((mapper) => mapper.package === MAPPER.package))
    json.set(["contentMappers", -1], MAPPER);
  if (options.rewriteRelativeImportExtensions === undefined && !options.noEmit) {
    json.set(["compilerOptions", "rewriteRelativeImportExtensions"], true);
  }
}
