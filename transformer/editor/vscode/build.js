// Packs the extension as rulewright.vsix. It holds its own TypeScript, and so works before `npm install`.
import fs from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "../../..");
const stage = join(here, "dist");
const manifestOf = (folder) => JSON.parse(fs.readFileSync(join(folder, "package.json"), "utf8"));
const { version } = manifestOf(root);

function copy(from, to, keeps = () => true) {
  const filter = (path) => fs.statSync(path).isDirectory() || keeps(basename(path));
  fs.cpSync(from, join(stage, to), { recursive: true, filter });
}

function writeJson(path, value) {
  fs.writeFileSync(join(stage, path), JSON.stringify(value, undefined, 2));
}

function bundle(contents, to) {
  return build({
    stdin: { contents, resolveDir: root },
    outfile: join(stage, to),
    bundle: true,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    external: ["vscode", "typescript"],
    alias: { "#typescript": "typescript" },
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
    logLevel: "error",
  });
}

fs.rmSync(stage, { recursive: true, force: true });
await bundle('export * from "./transformer/editor/vscode/client.ts";', "client.js");
await bundle('require("./dist/transformer/editor/server.js").serve();', "node_modules/rulewright/server.js");
await bundle(
  'module.exports = require("./dist/transformer/editor/tsserver.js").plugin;',
  "node_modules/rulewright-tsserver/index.js",
);

const isDeclaration = (name) => name.endsWith(".d.ts");
copy(join(root, "dist/runtime"), "node_modules/rulewright/dist/runtime", isDeclaration);
copy(join(root, "runtime/missing-plugin.d.ts"), "node_modules/rulewright/runtime/missing-plugin.d.ts");
copy(join(root, "node_modules/typescript"), "node_modules/typescript", (name) =>
  /^(lib\..*ts|typescript\.js|.*\.txt)$/.test(name),
);
for (const name of ["node-types", "undici-types"]) {
  copy(
    join(root, "node_modules", name),
    `node_modules/${name}`,
    (file) => isDeclaration(file) || file === "LICENSE",
  );
}
copy(join(root, "ruleset-lang/grammars"), ".");
copy(join(root, "LICENSE"), "LICENSE");
for (const name of ["ruleset.language.json", "ddl.language.json", "README.md"]) copy(join(here, name), name);

// vsce packs the packages that npm lists as dependencies.
const packages = fs.readdirSync(join(stage, "node_modules"));
for (const name of packages) {
  writeJson(`node_modules/${name}/package.json`, {
    name,
    version,
    ...(name === "typescript" && { main: "lib/typescript.js" }),
  });
}
const dependencies = Object.fromEntries(packages.map((name) => [name, version]));
writeJson("package.json", {
  ...manifestOf(here),
  version,
  dependencies,
  type: undefined,
  devDependencies: undefined,
});
fs.writeFileSync(join(stage, ".vscodeignore"), "");
await createVSIX({
  cwd: stage,
  packagePath: join(root, "rulewright.vsix"),
  allowMissingRepository: true,
  useYarn: false,
});
