import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("..", import.meta.url));

/** What `npm test` and `npm run test:system` have in common. */
export const common = {
  root,
  // package.json points these at dist/, which may be stale and would load a second copy of the runtime.
  resolve: { alias: { "#node": `${root}runtime/node.ts`, "#typescript": "typescript" } },
  test: {
    setupFiles: ["test/support/setup.ts"],
    // Otherwise every use of TypeScript's API goes through a proxy, which is slow.
    deps: { interopDefault: false },
    // Many tests start compilers and package managers, which are slow on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
};

/** The test files beneath some folders of test/. */
export const testFiles = (...folders) =>
  folders.flatMap((folder) =>
    readdirSync(`${root}test/${folder}`, { recursive: true })
      .filter((name) => name.endsWith(".test.ts"))
      .map((name) => `test/${folder}/${name.replaceAll("\\", "/")}`),
  );

const sourceOf = (file) => readFileSync(root + file, "utf8");
const unitFiles = testFiles("ruleset-lang", "transformer", "runtime");

/** The suites that try a share of their cases under `npm test`, and all of them under `test:system`. */
export const LONG_SUITES = unitFiles.filter((file) => sourceOf(file).includes("support/runs.js"));

export function quickConfig(files) {
  // A worker loads TypeScript and our sources once, for all its test files. A file that mocks a module needs its
  // own copy of them.
  const mocksModules = (file) => /\bvi\.(mock|doMock|resetModules)\(/.test(sourceOf(file));
  const project = (name, isolate) => ({
    ...common,
    test: {
      ...common.test,
      name,
      isolate,
      include: files.filter((file) => mocksModules(file) === isolate),
      // From Node 22, the programs that the tests start reuse V8's compiled code.
      env: { NODE_COMPILE_CACHE: `${root}node_modules/.cache/node` },
    },
  });
  const projects = [project("shared", false), project("isolated", true)];
  // By default, vitest leaves one core idle.
  return defineConfig({ root, test: { projects, maxWorkers: availableParallelism() } });
}

export default quickConfig([...unitFiles, ...testFiles("e2e")]);
