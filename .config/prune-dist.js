// tsc never deletes the output of a source that was moved or removed. Left in dist/, such a file would be
// packed, and a stale import of it would go on working.
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";

const { exports, imports } = JSON.parse(readFileSync("package.json", "utf8"));

/** What the other steps of the build write, without extensions. */
const generated = new Set(
  [imports["#inspector-page"].default, ...Object.values(exports).flatMap((entry) => entry.require ?? [])].map(
    (path) => path.replace(/^\.\/|\.c?js$/g, ""),
  ),
);

function isStale(file) {
  const [, stem, commonjs] = /^(.*?)\.(?:d\.)?(c?)[jt]s$/.exec(file) ?? [];
  if (stem === undefined || generated.has(stem)) return false;
  return !existsSync(`${stem.slice("dist/".length)}.${commonjs}ts`);
}

function prune(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) prune(path);
    else if (isStale(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

prune("dist");
