import ts from "typescript";
import { toTypeScript } from "./load.js";
import { Project } from "./project.js";

/** A project of plain JavaScript, which starts quickly: `a.ddl` and `a.ruleset` become `a.ddl.js` and so on. */
export function compiled(files: Record<string, string>): Project {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  const modules = Object.keys(files).map((name) => {
    if (name.endsWith(".js")) return [name, files[name]];
    const { outputText } = ts.transpileModule(toTypeScript(files, name), { compilerOptions });
    return [`${name}.js`, outputText.replace(/((?:from|import) "\.[^"]*\.ddl)"/g, '$1.js"')];
  });
  return Project.linked({ "package.json": { type: "module" }, ...Object.fromEntries(modules) });
}
