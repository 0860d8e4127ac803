import { join } from "node:path";
import { Project, root, toolchain, type Files } from "../../support/project.js";

export const TSPC = join(root, "dist/transformer/cli/tspc.js");

export function typescript(version: string): string {
  return version === "5.9" ? toolchain("typescript-5") : join(root, "node_modules/typescript");
}

/** A project of ES modules, unless its files say otherwise, for which `tspc` runs the given TypeScript. */
export function tspcProject(files: Files, version = "6.0"): Project {
  const project = Project.linked({ "package.json": { type: "module" }, ...files });
  return version === "6.0" ? project : project.link("typescript", typescript(version));
}
