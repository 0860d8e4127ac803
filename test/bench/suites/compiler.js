import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { translate } from "rulewright/compiler";
import ts from "typescript";
import { idleTables, manyRules } from "../large.js";
import { cpuEach } from "../measure.js";

const DDL = idleTables(100);
const dist = (name) => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));

function translated(rules) {
  const source = `import "./large.ddl";\n${manyRules(rules, 100)}`;
  return () => [translate("large.ddl", DDL, () => undefined), translate("large.ruleset", source, () => DDL)];
}

const translating = (rules) => async () => {
  const work = translated(rules);
  let result;
  return {
    value: await cpuEach(1, () => (result = work().flatMap(({ diagnostics }) => diagnostics).length)),
    result,
  };
};

export default {
  title: "The compiler, from a cold start: CPU time for rules over 100 tables",
  contenders: {
    "Translate 1,000 rules": translating(1000),
    "Translate 10,000 rules": translating(10_000),
    async "tsc checks the output of 1,000"() {
      const files = translated(1000)().map(({ text }, i) => [
        dist(["large.ddl.ts", "large.ruleset.ts"][i]),
        text,
      ]);
      for (const [file, text] of files) fs.writeFileSync(file, text);
      const options = {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        types: [],
        lib: ["lib.es2022.d.ts"],
        module: ts.ModuleKind.Preserve,
      };
      let result;
      const check = () =>
        (result = ts.getPreEmitDiagnostics(
          ts.createProgram(
            files.map(([file]) => file),
            options,
          ),
        ).length);
      return { value: await cpuEach(1, check), result };
    },
    async "kB of the runtime for a browser, minified and gzipped"() {
      const contents = 'export * from "rulewright"; export * from "rulewright/generated";';
      const { build } = await import("esbuild");
      const { outputFiles } = await build({
        stdin: { contents, resolveDir: dist("") },
        bundle: true,
        minify: true,
        format: "esm",
        write: false,
      });
      return { value: gzipSync(outputFiles[0].contents).length / 1000, result: 0 };
    },
  },
  ratios: [
    ["Translate 1,000 rules", "tsc checks the output of 1,000", "<= 0.25"],
    ["Translate 10,000 rules", "Translate 1,000 rules", "<= 10"],
    ["kB of the runtime for a browser, minified and gzipped", "", "<= 25"],
  ],
};
