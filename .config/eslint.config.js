import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";
import importDirection from "./import-direction.js";

const folder = (name, message) => ({ regex: `^(\\.\\./)+${name}/`, message });
const node = (message) => ({ regex: "^node:", message });
const forbid = (files, patterns, ignores = []) => ({
  files,
  ignores,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

const compilerFromRuntime = [
  folder("(ruleset-lang|transformer)", "The runtime ships without the compiler."),
  { regex: "^(#?typescript|magic-string)$", message: "The runtime ships without the compiler." },
];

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

  forbid(
    ["ruleset-lang/**"],
    [
      folder("(transformer|runtime)", "ruleset-lang says what text means, and knows nothing downstream."),
      { regex: "^(?!\\.|#?typescript$)", message: "ruleset-lang imports only typescript." },
    ],
  ),
  forbid(
    ["transformer/**"],
    [folder("runtime", "Only cli/ may import the runtime.")],
    ["transformer/cli/**"],
  ),
  forbid(["runtime/**"], [...compilerFromRuntime, node("The runtime's core also runs in a browser.")]),
  // These load on demand, and only under Node.
  forbid(
    ["runtime/{admin,persistence/disk,persistence/postgres}/**", "runtime/inspector/**"],
    compilerFromRuntime,
  ),
  forbid(["samples/**"], [folder("(ruleset-lang|transformer|runtime|dist)", 'Import "rulewright" by name.')]),
);
