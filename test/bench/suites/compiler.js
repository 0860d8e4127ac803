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

/** Minified and gzipped, without the chunks that are loaded on demand. */
async function bundled(contents, splitting) {
  const { build } = await import("esbuild");
  const options = {
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    outdir: "out",
    splitting,
  };
  const { outputFiles, metafile } = await build({ ...options, stdin: { contents, resolveDir: dist("") } });
  const eager = new Set(["out/stdin.js"]);
  for (const name of eager) {
    for (const { path, kind } of metafile.outputs[name].imports)
      if (kind === "import-statement") eager.add(path);
  }
  const files = outputFiles.filter(({ path }) => [...eager].some((name) => path.endsWith(name)));
  return files.reduce((sum, { contents }) => sum + gzipSync(contents).length, 0) / 1000;
}

export default {
  title: "The compiler, from a cold start: CPU time for rules over 100 tables",
  sizesTitle: "Bundles for a browser: size, minified and gzipped",
  contenders: {
    "Translate 1,000 rules": translating(1000),
    "Translate 10,000 rules": translating(10_000),
    async "tsc checks the output of 1,000"() {
      const files = ["large.ddl.ts", "large.ruleset.ts"].map(dist);
      const options = {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        types: [],
        lib: ["lib.es2022.d.ts"],
        module: ts.ModuleKind.Preserve,
      };
      let result;
      const check = () => (result = ts.getPreEmitDiagnostics(ts.createProgram(files, options)).length);
      return { value: await cpuEach(1, check), result };
    },
    async Bundles() {
      const whole = 'export * from "rulewright"; export * from "rulewright/generated";';
      const app =
        'export { open } from "rulewright"; export { default } from "./control.ddl.js"; export * from "./control.ruleset.js";';
      const values = {
        "kB that a browser loads for the control loop": await bundled(app, true),
        "kB of the whole runtime in one file": await bundled(whole, false),
      };
      return { values, result: 0 };
    },
  },
  ratios: [
    ["Translate 1,000 rules", "tsc checks the output of 1,000", "<= 0.25"],
    ["Translate 10,000 rules", "Translate 1,000 rules", "<= 10"],
    ["kB that a browser loads for the control loop", "", "<= 25"],
    ["kB of the whole runtime in one file", "", "<= 25"],
  ],
};
