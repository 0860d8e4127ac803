import { posix } from "node:path";
import { compileFunction } from "node:vm";
import ts from "typescript";
import * as generated from "../../runtime/generated.js";
import * as rulewright from "../../runtime/index.js";
import { translate } from "../../transformer/translate.js";

/** The TypeScript for one of `files`. Throws if the translator reports an error. */
export function toTypeScript(files: Record<string, string>, name: string): string {
  if (name.endsWith(".ts")) return files[name];
  const { text, diagnostics } = translate(`/${name}`, files[name], (path) => files[path.slice(1)]);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) {
    throw new Error(errors.map((e) => `${name}@${e.span.start} RW${e.code}: ${e.message}`).join("\n"));
  }
  return text;
}

/** Compiles `.ddl`, `.ruleset` and `.ts` texts, runs them in this process, and gives each one's exports. */
export function load(files: Record<string, string>, globals: Record<string, unknown> = {}) {
  const modules: Record<string, any> = {};
  const run = (name: string) => {
    if (modules[name]) return modules[name];
    const { outputText } = ts.transpileModule(toTypeScript(files, name), {
      compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    });
    const require = (specifier: string) => {
      if (specifier === "rulewright") return rulewright;
      if (specifier === "rulewright/generated") return generated;
      return run(posix.join(posix.dirname(name), specifier).replace(/\.js$/, ".ts"));
    };
    modules[name] = {};
    const body = compileFunction(outputText, ["exports", "require", ...Object.keys(globals)]);
    body(modules[name], require, ...Object.values(globals));
    return modules[name];
  };
  Object.keys(files).forEach(run);
  return modules;
}
