import { join } from "node:path";
import { expect } from "vitest";
import { type Project, root } from "../../support/project.js";

const STORING = `
  import { open } from "rulewright";
  import schema, { Item, Shelf } from "./shop.ddl";
  import { shop } from "./shop.ruleset";
  open({ schema, rulesets: [shop], path: process.argv[2] }).then(async (db) => {
    db.transaction(() => Item.insert({ price: 21, shelf: Shelf.list().first() ?? Shelf.insert({}) }));
    console.log(Shelf.list().first().total);
    await db.close();
  }, (error) => console.log(error.message));`;

/** Each script bundles main.js and the runtime for a target, and prints any warning. */
const BUNDLERS = {
  esbuild: (target: string, format: string, file: string) => `
    import { build } from "esbuild";
    import rulewright from "rulewright/esbuild";
    const options = { bundle: true, minify: true, platform: "${target}", format: "${format}" };
    await build({ ...options, entryPoints: ["main.js"], outfile: "out/${file}", plugins: [rulewright()] });`,
  webpack: (target: string, _format: string, filename: string) => `
    import webpack from "webpack";
    import rulewright from "rulewright/webpack";
    const output = { path: process.cwd() + "/out", filename: "${filename}", publicPath: "" };
    const options = { mode: "production", optimization: { minimize: false }, performance: false };
    webpack(
      { ...options, target: "${target === "node" ? "node" : "web"}", entry: "./main.js", output, plugins: [rulewright()] },
      (error, stats) => (error || stats.hasErrors() || stats.hasWarnings()) && console.log(error ?? stats.toString()),
    );`,
  vite: (target: string, format: string, entryFileNames: string) => `
    import { build } from "vite";
    import rulewright from "rulewright/vite";
    const rolldownOptions = { input: "main.js", output: ${JSON.stringify({ format, entryFileNames })} };
    const options = { ssr: ${target === "node"}, outDir: "out", modulePreload: false, rolldownOptions };
    await build({ logLevel: "warn", plugins: [rulewright()], ssr: { noExternal: true }, build: options });`,
};

type Bundler = keyof typeof BUNDLERS;

export async function expectNodeBundle(project: Project, name: Bundler, format: "esm" | "cjs") {
  const file = format === "esm" ? "main.mjs" : "main.cjs";
  project.write({ "main.js": STORING, "build.js": BUNDLERS[name]("node", format, file) });
  expect(await project.node("build.js")).toEqual({ status: 0, output: "" });
  expect((await project.node(`out/${file}`)).output).toBe("42\n");
  expect((await project.node(`out/${file}`, "data")).output).toContain('Run "npm install lmdb"');

  project.link("lmdb", join(root, "node_modules/lmdb"));
  expect((await project.node(`out/${file}`, "data")).output).toBe("42\n");
  expect((await project.node(`out/${file}`, "data")).output).toBe("84\n");
}

export async function expectBrowserBundle(project: Project, name: Bundler) {
  project.write({ "build.js": BUNDLERS[name]("browser", "esm", "main.mjs") });
  expect(await project.node("build.js")).toEqual({ status: 0, output: "" });
  expect(project.read("out/main.mjs")).not.toMatch(/["'`]node:|lmdb|createSourceFile/);
  // webpack's chunk loader expects the `self` of a browser.
  const run = await project.node(
    "--import",
    "data:text/javascript,globalThis.self=globalThis",
    "out/main.mjs",
  );
  expect(run.output).toMatch(/^42\n/);
}
