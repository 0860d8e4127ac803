import { describe, expect, test } from "vitest";
import { eventually } from "../../support/project.js";
import { PRINTED, RENAMED_LINK, RULES, SCHEMA } from "../../support/shop.js";
import { bundled } from "./bundled.js";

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

test.for(Object.entries(WATCHERS))(
  "%s bundles with source maps, and follows the schema",
  async ([, script]) => {
    const project = bundled({ "watch.js": script });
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
  },
);

describe("Vite's development server", () => {
  test("translates a ruleset again after an edit of its schema, and leaves ?raw alone", async () => {
    const project = bundled({
      "serve.js": `
        import { createServer } from "vite";
        import rulewright from "rulewright/vite";
        const server = await createServer({ plugins: [rulewright()], server: { host: "127.0.0.1", port: 0 } });
        console.log((await server.listen()).resolvedUrls.local[0]);`,
    });
    const [url] = /http:\S+/.exec(await project.start("serve.js").next(/http:\S+\n/))!;
    const get = async (path: string) => (await fetch(url + path)).text();
    expect(await get("shop.ruleset?import")).not.toContain(".place");
    expect(await get("shop.ddl?import")).toContain("export default");
    expect(await get("shop.ddl?import&raw")).toContain(JSON.stringify(SCHEMA));

    project.edit("shop.ddl", ...RENAMED_LINK);
    await eventually(async () => expect(await get("shop.ruleset?import")).toContain(".place"));
  });
});

test("vitest runs rules, and shows a failure at the rule's line", async () => {
  const project = bundled({
    "shop.ruleset": RULES.replace("./double.js", "./twice.js"),
    "twice.ts": "export const double = (n: number) => n * 2;",
    "vitest.config.js":
      'import rulewright from "rulewright/vite"; export default { plugins: [rulewright()] };',
    "shop.test.ts": `
      import { open } from "rulewright";
      import { expect, test } from "vitest";
      import schema, { Item, Shelf } from "./shop.ddl";
      import { shop } from "./shop.ruleset";
      test.for([21, -1])("an item at %i", async (price) => {
        const errors: unknown[] = [];
        await using db = await open({ schema, rulesets: [shop], onError: (error) => errors.push(error) });
        const shelf = db.transaction(() => Shelf.insert({}));
        db.transaction(() => Item.insert({ price, shelf }));
        if (errors.length > 0) throw errors[0];
        expect(shelf.total).toBe(42);
      });`,
  });
  project.env.NO_COLOR = "1";
  const { output } = await project.node("node_modules/vitest/vitest.mjs", "run");
  expect(output).toContain("1 failed | 1 passed");
  expect(output).toContain("shop.ruleset:7:31");
});
