import { dirname, isAbsolute } from "node:path";
import ts from "#typescript";
import { includedDialectFiles } from "../../project/config.js";
import { DIALECT_EXTENSIONS } from "../../project/sources.js";
import { translateFile } from "../../project/translated-file.js";

/** Every schema that a project's rulesets may depend on, whether its tsconfig lists them or not. */
export function schemasOf(configFile: string): string[] {
  const nearby = ts.sys.readDirectory(dirname(configFile), DIALECT_EXTENSIONS, undefined, ["**/*"]);
  const files = new Set([...includedDialectFiles(ts, configFile), ...nearby]);
  const schemas = [...files].flatMap((file) =>
    file.endsWith(".ruleset") ? (translateFile(file)?.schemas ?? []) : [],
  );
  return [...new Set(schemas)].filter((file) => isAbsolute(file)).sort();
}
