import { join } from "node:path";
import { expect } from "vitest";
import { Project, root, type Files } from "../../support/project.js";
import { PRINTED, RULES, shop, tsconfig } from "../../support/shop.js";

export const TSPC = join(root, "dist/transformer/cli/tspc.js");
export const TYPESCRIPT = join(root, "node_modules/typescript");
export const QUIET = { status: 0, output: "" };
export const TYPE_ERROR = RULES.replace("double(price)", "double(`${price}`)");

export function places(output: string): string[] {
  return output.match(/^\S+: (error|warning) TS\d+/gm) ?? [];
}

/** A project of ES modules, unless its files say otherwise. */
export function tspcProject(files: Files = {}): Project {
  return Project.linked({ "package.json": { type: "module" }, ...files });
}

export async function expectProgramToRun(project: Project, type: "module" | "commonjs", options: object) {
  project.write({ ...shop(), "package.json": { type }, "tsconfig.json": tsconfig(options) });
  expect(await project.node(TSPC)).toEqual(QUIET);
  expect(project.read("dist/shop.ruleset.js").includes("require(")).toBe(type === "commonjs");
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
}

export async function expectErrorsInPlace(project: Project) {
  project.write({
    ...shop(),
    "src/shop.ruleset": TYPE_ERROR,
    "tsconfig.json": tsconfig({ incremental: true }),
  });
  const first = await project.node(TSPC, "--noEmit");
  expect(places(first.output)).toEqual(["src/shop.ruleset(5,43): error TS2345"]);
  expect(project.has("dist/main.js")).toBe(false);

  const replayed = await project.node(TSPC, "--noEmit", "--pretty");
  expect(replayed.status).not.toBe(0);
  expect(replayed.output).toContain("on_insert(item) { shelf.total += double(`${price}`); }");
  expect(replayed.output).toMatch(/shop\.ruleset\S*:\S*5\S*:\S*43/);
}
