import fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { RELEASES, sourcesOf } from "./workload.js";

const ACTOR = fileURLToPath(new URL("actor.js", import.meta.url));

/**
 * Bundles each release of the workload with the runtime of the package in `root`, so that a process starts by
 * loading one file and no compiler. Gives the paths of the bundles and of the command line.
 */
export async function buildPrograms(root, folder) {
  fs.mkdirSync(join(folder, "node_modules"));
  fs.symlinkSync(root, join(folder, "node_modules/rulewright"));
  for (const driver of ["lmdb", "pg"])
    fs.symlinkSync(join(root, "node_modules", driver), join(folder, "node_modules", driver));
  const require = createRequire(join(root, "package.json"));
  const { translate } = require("rulewright/compiler");

  const releases = [];
  for (const [number, release] of RELEASES.entries()) {
    const source = join(folder, `release-${number}`);
    const read = (path) => fs.readFileSync(path, "utf8");
    fs.mkdirSync(source);
    const files = Object.entries(sourcesOf(release)).map(([name, text]) => [join(source, name), text]);
    for (const [path, text] of files) fs.writeFileSync(path, text);
    for (const [path, text] of files) {
      const translation = translate(path, text, read);
      const error = translation.diagnostics.find(({ severity }) => severity === "error");
      if (error) throw new Error(`${path}: ${error.message}`);
      fs.writeFileSync(`${path}.ts`, translation.text);
    }
    for (const [path] of files) fs.rmSync(path);

    const contents = `import { open } from "rulewright";
      import * as tables from "./schema.ddl";
      import * as rulesets from "./rules.ruleset";
      import { main } from ${JSON.stringify(ACTOR)};
      await main(open, { ...tables, ...${JSON.stringify(release)} }, rulesets);`;
    const outfile = join(source, "main.mjs");
    const stdin = { contents, resolveDir: source };
    await build({ stdin, outfile, bundle: true, platform: "node", format: "esm", target: "node20" });
    releases.push(outfile);
  }
  return { releases, cli: join(root, require("./package.json").bin.rulewright) };
}
