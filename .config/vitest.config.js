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
    // It would put a proxy before every use of TypeScript.
    deps: { interopDefault: false },
    // Many tests start compilers and package managers, which are slow on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
};

const files = ["ruleset-lang", "transformer", "runtime", "e2e"].flatMap((folder) =>
  readdirSync(`${root}test/${folder}`, { recursive: true })
    .filter((name) => name.endsWith(".test.ts"))
    .map((name) => `test/${folder}/${name.replaceAll("\\", "/")}`),
);

// A worker loads TypeScript and our sources once, for all its test files. A file that mocks a module needs its
// own copy of them.
const mocksModules = (file) => /\bvi\.(mock|doMock|resetModules)\(/.test(readFileSync(root + file, "utf8"));
const project = (name, isolate) => ({
  extends: true,
  test: { name, isolate, include: files.filter((file) => mocksModules(file) === isolate) },
});

export default defineConfig({
  ...common,
  test: {
    ...common.test,
    projects: [project("shared", false), project("isolated", true)],
    // One more than there are cores, since a test often waits for a watcher or a disk.
    maxWorkers: availableParallelism() + 1,
    // From Node 22, the programs that the tests start reuse V8's compiled code.
    env: { NODE_COMPILE_CACHE: `${root}node_modules/.cache/node` },
  },
});
