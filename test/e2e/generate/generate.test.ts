import { expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
import { Project, root } from "../../support/project.js";
import { awkwardShop, MAIN, RENAMED_LINK, shop, tsconfig } from "../../support/shop.js";

const QUIET = { status: 0, output: "" };
const importing = (folder: string) => MAIN.replace(/"\.\/(shop\.\w+)"/g, `"${folder}/$1.js"`);

test("stock tsc compiles what --out wrote, and it runs", async () => {
  const project = Project.linked({
    ...awkwardShop(),
    "package.json": { type: "module" },
    "src/main.ts": importing("./generated"),
    "tsconfig.json": tsconfig({ plugins: [] }),
  });
  expect(await rulewright(project, "generate", "--out", "src/generated")).toEqual({
    status: 0,
    output: "Wrote src/generated/shop.ddl.ts\nWrote src/generated/shop.ruleset.ts\n",
  });
  expect(await project.node(`${root}node_modules/typescript/bin/tsc`)).toEqual(QUIET);
  expect((await project.node("dist/main.js")).output).toMatch(/^42\n/);
});

test("--check finds missing, stale and orphaned files, and writes nothing", async () => {
  const project = new Project({ ...shop(), "src/old.ddl": "table old (n int32)" });
  const missing = await rulewright(project, "generate", "--check", "src/shop.ruleset");
  expect(missing).toEqual({
    status: 1,
    output: "src/shop.ruleset.ts is missing\nsrc/shop.ddl.ts is missing\n",
  });

  await rulewright(project, "generate");
  project.write({ "src/shop.ddl.ts": project.read("src/shop.ddl.ts").replaceAll("\n", "\r\n") });
  expect(await rulewright(project, "generate", "--check")).toEqual(QUIET);

  project.edit("src/shop.ddl", ...RENAMED_LINK);
  project.remove("src/old.ddl");
  expect(await rulewright(project, "generate", "--check")).toEqual({
    status: 1,
    output:
      "src/shop.ddl.ts is out of date\nsrc/shop.ruleset.ts is out of date\nsrc/old.ddl.ts has lost its source\n",
  });
  await rulewright(project, "generate");
  expect(project.has("src/old.ddl.ts")).toBe(false);
});

test.for([
  [{ "src/shop.ruleset.ts": "// mine" }, "src/shop.ruleset.ts was not generated"],
  [{ "src/wrong.ddl": "table a (n int33)" }, "src/wrong.ddl(1,12): error RW72"],
] as const)("nothing is written beside %j", async ([files, message]) => {
  const project = new Project({ ...shop(), ...files });
  const { status, output } = await rulewright(project, "generate");
  expect(output).toContain(message);
  expect(status).toBe(1);
  expect(project.has("src/shop.ddl.ts")).toBe(false);
});
