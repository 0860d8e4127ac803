import { join } from "node:path";
import { Project, root } from "../../support/project.js";
import { awkwardShop, MAIN_BY_CONNECT, SCHEMA } from "../../support/shop.js";

/** The shop with a JavaScript main.js, and the bundlers that are among our own devDependencies. */
export function bundled(files: Record<string, string> = {}): Project {
  const project = Project.linked({
    "package.json": { type: "module" },
    "shop.ddl": SCHEMA,
    "shop.ruleset": awkwardShop("")["shop.ruleset"],
    "double.js": "export const double = (n) => n * 2;",
    "main.js": MAIN_BY_CONNECT.replace(": unknown", "").replace(" as Error", ""),
    ...files,
  });
  for (const name of ["vite", "vitest", "esbuild"]) project.link(name, join(root, "node_modules", name));
  return project;
}
