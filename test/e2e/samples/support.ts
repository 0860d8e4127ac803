import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { build } from "../../support/build.js";
import { Project, root } from "../../support/project.js";

/** A copy of the samples outside the checkout, where they are as any user's programs. */
export function samples(): Project {
  const project = Project.linked({ "package.json": { type: "module" } });
  for (const name of ["access", "campus", "clinic", "flights", "hello", "incubator", "orders"]) {
    cpSync(join(root, "samples", name), project.path(name), { recursive: true });
  }
  for (const name of ["@types/node", "hono", "@hono/node-server", "@hono/standard-validator"]) {
    project.link(name, join(root, "node_modules", name));
  }
  return project;
}

/** The samples, with the JavaScript of some of them beside their sources. */
export function builtSamples(...names: string[]): Project {
  const project = samples();
  const files = names.flatMap((name) => readdirSync(project.path(name)).map((file) => `${name}/${file}`));
  expect(
    build(
      project,
      files.filter((file) => /\.(ts|ddl|ruleset)$/.test(file)),
    ).errors,
  ).toBe("");
  return project;
}
