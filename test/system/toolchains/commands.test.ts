import { expect, test } from "vitest";
import { Project, toolchain } from "../../support/project.js";
import { MAIN, PRINTED, shop, tsconfig } from "../../support/shop.js";

const QUIET = { status: 0, output: "" };

test("build uses the project's TypeScript 5.9, for which these options are not deprecated", async () => {
  const options = { module: "commonjs", moduleResolution: "node", baseUrl: ".", plugins: [] };
  const project = Project.linked({ ...shop(), "tsconfig.json": tsconfig(options) });
  project.link("typescript", toolchain("typescript-5"));
  expect(await project.rulewright("build")).toEqual(QUIET);
  expect((await project.node("--enable-source-maps", "dist/main.js")).output).toBe(PRINTED);
});

test.for(["typescript-5", "typescript-7"])(
  "init makes a working project with %s, whose version stays",
  async (name) => {
    const devDependencies = { typescript: "as it was" };
    const project = Project.linked({ "package.json": { devDependencies } }).link(
      "typescript",
      toolchain(name),
    );
    expect(await project.rulewright("init")).toMatchObject({ status: 0 });
    expect(await project.rulewright("build")).toEqual(QUIET);
    expect((await project.node("dist/main.js")).output).toBe("Hello Ada!\n");
    expect(JSON.parse(project.read("package.json")).devDependencies).toEqual(devDependencies);
  },
);

test("ttypescript on TypeScript 4.9 compiles what generate wrote, our declarations included, and it runs", async () => {
  const options = { module: "commonjs", target: "es2020", skipLibCheck: false, plugins: [] };
  const project = Project.linked({
    ...shop(),
    "src/main.ts": MAIN.replace(/"\.\/(shop\.\w+)"/g, '"./$1.js"'),
    "tsconfig.json": tsconfig(options),
  });
  project.link("typescript", toolchain("typescript-4"));
  const ttsc = toolchain("ttypescript/bin/tsc");
  expect((await project.rulewright("generate")).status).toBe(0);
  expect((await project.node(ttsc, "--version")).output).toMatch(/^Version 4\.9/);
  expect(await project.node(ttsc)).toEqual(QUIET);
  expect((await project.node("dist/main.js")).output).toMatch(/^42\n/);
});
