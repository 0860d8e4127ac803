import { expect } from "vitest";
import { eventually, type Project } from "../../support/project.js";
import { PRINTED, RENAMED_LINK } from "../../support/shop.js";

/** Each script watches, bundles main.js into out/main.mjs, and prints "built" or what went wrong. */
const WATCHERS = {
  rollup: `
    import { watch } from "rollup";
    import rulewright from "rulewright/rollup";
    const output = { file: "out/main.mjs", sourcemap: true };
    watch({ input: "main.js", output, external: /^rulewright/, plugins: [rulewright()] })
      .on("event", ({ code, error }) => console.log(error?.message ?? (code === "BUNDLE_END" ? "built" : "")));`,
  vite: `
    import { build } from "vite";
    import rulewright from "rulewright/vite";
    const rolldownOptions = { external: /^rulewright/, output: { entryFileNames: "main.mjs" } };
    const options = { ssr: "main.js", outDir: "out", sourcemap: true, watch: {}, rolldownOptions };
    (await build({ logLevel: "silent", plugins: [rulewright()], build: options }))
      .on("event", ({ code, error }) => console.log(error?.message ?? (code === "BUNDLE_END" ? "built" : "")));`,
  esbuild: `
    import { context } from "esbuild";
    import rulewright from "rulewright/esbuild";
    const report = { name: "report", setup: (build) => build.onEnd(({ errors }) => console.log(errors[0]?.text ?? "built")) };
    const options = { bundle: true, format: "esm", sourcemap: true, packages: "external", logLevel: "silent" };
    await (await context({ ...options, entryPoints: ["main.js"], outfile: "out/main.mjs", plugins: [rulewright(), report] })).watch();`,
  webpack: `
    import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    require("webpack")({
      mode: "development", devtool: "source-map", target: "node20", watch: true, entry: "./main.js",
      experiments: { outputModule: true }, externals: /^rulewright/,
      output: { module: true, path: process.cwd() + "/out", filename: "main.mjs" },
      plugins: [require("rulewright/webpack")()],
    }, (error, stats) => console.log(error ?? stats.toJson().errors[0]?.message ?? "built"));`,
};

export async function expectToFollowSchema(project: Project, bundler: keyof typeof WATCHERS) {
  project.write({ "watch.js": WATCHERS[bundler] });
  const run = async () => (await project.node("--enable-source-maps", "out/main.mjs")).output;
  const watcher = project.start("watch.js");
  await watcher.next(/built/);
  expect(await run()).toBe(PRINTED);

  project.edit("shop.ddl", ...RENAMED_LINK);
  await eventually(() => expect(project.read("out/main.mjs")).toMatch(/\w\.place\b/));
  expect(await run()).toBe(PRINTED);

  project.edit("shop.ddl", "total", "amount");
  await watcher.next(/shop\.ruleset\(6,19\): error RW73/);
  project.edit("shop.ddl", "amount", "total");
  await watcher.next(/built/);
  expect(await run()).toBe(PRINTED);
}
