import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("..", import.meta.url));

export default defineConfig({
  root,
  // package.json points these at dist/, which may be stale and would load a second copy of the runtime.
  resolve: { alias: { "#node": `${root}runtime/node.ts`, "#typescript": "typescript" } },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "test/system/**"],
    // Many tests start compilers and package managers, which are slow on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
