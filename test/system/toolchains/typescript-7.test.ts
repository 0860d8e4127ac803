import { expect, test } from "vitest";
import { Project, toolchain, type Files } from "../../support/project.js";
import { awkwardShop, PRINTED, RULES, SAVED_AS, shop, tsconfig } from "../../support/shop.js";

const TSC = ["node_modules/typescript/bin/tsc", "--runExternalCode", "--pretty", "false"];
const QUIET = { status: 0, output: "" };

async function initialised(files: Files, options: object = {}): Promise<Project> {
  const project = Project.linked({
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig(options),
    ...files,
  });
  project.link("typescript", toolchain("typescript-7"));
  expect((await project.rulewright("init")).status).toBe(0);
  return project;
}

test("tsc checks the files in place, and build compiles them under options that only 7 knows", async () => {
  const options = { target: "es2026", lib: ["es2026", "dom"], deduplicatePackages: true, declaration: true };
  const project = await initialised(awkwardShop(), options);
  expect(await project.node(...TSC)).toEqual(QUIET);
  expect(project.has("dist/shop.ruleset.d.ts")).toBe(true);
  expect(await project.rulewright("build")).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
});

test("type errors stand at the user's place, however the file was saved", async () => {
  const faulty = RULES.replace("{ shelf.total += double(price)", "{ /*😀*/ shelf.total += double([price])");
  const saved = Object.entries(SAVED_AS)
    // TypeScript 7 counts columns in its own reading of a file, which knows UTF-16 only by its mark.
    .filter(([name]) => name !== "UTF-16LE with no mark")
    .map(([, save], n) => [`src/saved${n}.ruleset`, save(faulty)]);
  const project = await initialised({ ...shop(), ...Object.fromEntries(saved) });
  const { output } = await project.node(...TSC, "--noEmit");
  expect(output.match(/^\S+: error \w+/gm)).toEqual(saved.map(([name]) => `${name}(5,50): error TS2345`));
});

test("our errors are reported, and an edit of a schema reaches its rulesets", async () => {
  const project = await initialised(shop(), { incremental: true });
  expect(await project.node(...TSC)).toEqual(QUIET);
  project.edit("src/shop.ddl", "total", "sum_of_prices");
  project.write({ "src/legacy.ddl": Buffer.from("-- café\n", "latin1") });
  const { status, output } = await project.node(...TSC);
  expect(output).toMatch(/^src\/shop\.ruleset\(6,19\): error RW73\d{3}/m);
  expect(output).toMatch(/^src\/legacy\.ddl\(1,7\): error RW71003/m);
  expect(status).not.toBe(0);
});
