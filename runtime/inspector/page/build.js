// Bundles the page into one module of strings, `#inspector-page`. The server then needs no files of its own,
// so it also works in an application that was bundled for Node.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const folder = dirname(fileURLToPath(import.meta.url));
const root = join(folder, "../../..");
const { imports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const target = join(root, imports["#inspector-page"].default);

const { outputFiles } = await build({
  absWorkingDir: folder,
  entryPoints: ["main.tsx", "styles/index.css"],
  outdir: "unwritten",
  write: false,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
  legalComments: "none",
});

const output = (extension) => JSON.stringify(outputFiles.find(({ path }) => path.endsWith(extension)).text);
const licences = ["preact", "@dagrejs/dagre", "@dagrejs/graphlib"].map(
  (name) =>
    `/*! This file includes ${name}.\n\n${readFileSync(join(root, "node_modules", name, "LICENSE"))}*/\n`,
);
const text = `${licences.join("")}export const script = ${output(".js")};\nexport const style = ${output(".css")};\n`;

mkdirSync(dirname(target), { recursive: true });
if (!existsSync(target) || readFileSync(target, "utf8") !== text) writeFileSync(target, text);
