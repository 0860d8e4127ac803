import fs from "node:fs";
import { translate } from "rulewright/compiler";
import ts from "typescript";
import { idleRules, idleTables, manyRules } from "./large.js";

const read = (name) => fs.readFileSync(new URL(`apps/${name}`, import.meta.url), "utf8");

/** Compiles apps/ to dist/, so that no compiler is loaded in a process that is measured. */
export function compileApps() {
  const files = Object.fromEntries(
    fs.readdirSync(new URL("apps", import.meta.url)).map((name) => [name, read(name)]),
  );
  files["crowded.ddl"] = files["control.ddl"] + idleTables(100);
  files["crowded.ruleset"] =
    files["control.ruleset"].replace("control.ddl", "crowded.ddl") + idleRules(1000, 100);
  files["largest.ddl"] = files["orders.ddl"];
  files["largest.ruleset"] = files["orders.ruleset"]
    .replace("orders.ddl", "largest.ddl")
    .replace("sum(purchase.total)", "max(purchase.total)");
  files["large.ddl"] = idleTables(100);
  files["large.ruleset"] = `import "./large.ddl";\n${manyRules(1000, 100)}`;
  fs.mkdirSync(new URL("dist", import.meta.url), { recursive: true });
  for (const [name, source] of Object.entries(files)) {
    const { text, diagnostics } = translate(name, source, (path) => files[path]);
    if (diagnostics.length > 0) throw new Error(`${name}: ${diagnostics[0].message}`);
    if (name.startsWith("large.")) {
      fs.writeFileSync(new URL(`dist/${name}.ts`, import.meta.url), text);
      continue;
    }
    const { outputText } = ts.transpileModule(text, {
      compilerOptions: { target: "es2022", module: "esnext" },
    });
    fs.writeFileSync(
      new URL(`dist/${name}.js`, import.meta.url),
      outputText.replaceAll('.ddl";', '.ddl.js";'),
    );
  }
}
