import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("..", import.meta.url)),
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "**/*.system.test.ts"],
    // Many tests start compilers and package managers, which are slow on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
