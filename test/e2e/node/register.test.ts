import { describe, expect, test } from "vitest";
import { CLI, Project, toolchain } from "../../support/project.js";
import { awkwardShop, MAIN, PRINTED, RULES, shop } from "../../support/shop.js";

// The packages that hold the newer Nodes install only on Linux for x64.
const others = process.platform === "linux" && process.arch === "x64" ? ["22", "24"] : [];
const NODES = [["current", process.execPath], ...others.map((n) => [n, toolchain(`node-${n}/bin/node`)])];

describe.for(NODES)("on Node %s", ([, node]) => {
  test.for([
    ["module", "import.meta.url"],
    ["commonjs", "require.main === module && __filename"],
  ])("register and run start a %s project from its sources", async ([type, self]) => {
    const project = Project.linked({
      ...awkwardShop(),
      "package.json": { type },
      "src/main.ts": `${MAIN}\nenum Kind { self }\nconsole.log(Kind[0], (${self}).endsWith("main.ts"));`,
    });
    const expected = { status: 0, output: `self true\n${PRINTED}` };
    expect(await project.exec(node, "--import", "rulewright/register", "src/main.ts")).toEqual(expected);
    expect(await project.exec(node, CLI, "run", "src/main.ts")).toEqual(expected);
  });

  test("a mistake ends the program with the diagnostics alone", async () => {
    const project = Project.linked({
      ...shop(),
      "package.json": { type: "module" },
      "src/shop.ruleset": RULES.replace("(item)", "(itme)"),
    });
    const { status, output } = await project.exec(node, "--import", "rulewright/register", "src/main.ts");
    expect(output).toMatch(/^src\/shop\.ruleset\(5,13\): error RW73\d{3}: .*\n( {2}.*\n)*$/);
    expect(status).toBe(1);
  });
});

test("JavaScript can import and require schemas and rulesets", async () => {
  const project = Project.linked({
    ...shop(),
    "a.mjs": 'import { Item } from "./src/shop.ddl"; console.log(Item.typeName);',
    "b.cjs": 'console.log(Object.keys(require("./src/shop.ruleset")));',
  });
  expect((await project.node("--import", "rulewright/register", "a.mjs")).output).toBe("item\n");
  expect((await project.node("--import", "rulewright/register", "b.cjs")).output).toBe("[ 'shop' ]\n");
});

test("a program can catch the failure of an import", async () => {
  const project = Project.linked({
    "bad.ddl": "table a (n int33)",
    "main.mts": 'await import("./bad.ddl").catch((error) => console.log("caught", error.message));',
  });
  const { status, output } = await project.rulewright("run", "main.mts");
  expect(output).toMatch(/^caught bad\.ddl\(1,12\): error RW72/);
  expect(status).toBe(0);
});
