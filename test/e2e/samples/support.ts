import { cpSync } from "node:fs";
import { join } from "node:path";
import { Project, root } from "../../support/project.js";

/** A copy of the samples outside the checkout, where they are as any user's programs. */
export function samples(): Project {
  const project = Project.linked({ "package.json": { type: "module" } });
  for (const name of ["access", "campus", "clinic", "flights", "hello", "incubator"]) {
    cpSync(join(root, "samples", name), project.path(name), { recursive: true });
  }
  return project.link("@types/node", join(root, "node_modules/@types/node"));
}
