import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";
import importDirection from "./import-direction.js";

/** Forbids imports of packages by name. Which folder may import which is in layers.js. */
const forbid = (files, ...patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

const COMPILER = {
  regex: "^(#?typescript|magic-string)$",
  message: "The runtime ships without the compiler.",
};
const NODE = { regex: "^node:", message: "The runtime's core also runs in a browser." };

export default defineConfig(
  { ignores: ["**/dist/", "**/node_modules/"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      "no-eval": "error",
      "@typescript-eslint/triple-slash-reference": ["error", { path: "always" }],
      "no-new-func": "error",
      "@typescript-eslint/no-unused-expressions": ["error", { allowTaggedTemplates: true }],
    },
  },
  {
    files: ["{ruleset-lang,transformer,runtime,samples}/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["{ruleset-lang,transformer,runtime}/**/*.{ts,cts,tsx}"],
    plugins: { layers: { rules: { "import-direction": importDirection } } },
    rules: {
      "layers/import-direction": "error",
      "no-restricted-syntax": [
        "error",
        { selector: "PrivateIdentifier", message: 'Use "private", as all other members do.' },
      ],
    },
  },
  { files: ["**/*.{cts,cjs}"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },

  forbid(["ruleset-lang/**"], {
    regex: "^(?!\\.|#?typescript$)",
    message: "The only package that ruleset-lang imports is typescript.",
  }),
  forbid(["runtime/**"], COMPILER, NODE),
  // These load on demand, and only under Node.
  forbid(["runtime/{admin,inspector,persistence/disk,persistence/postgres}/**"], COMPILER),
  forbid(["samples/**"], {
    regex: "^(\\.\\./)+(ruleset-lang|transformer|runtime|dist)/",
    message: 'Import "rulewright" by name.',
  }),
);
