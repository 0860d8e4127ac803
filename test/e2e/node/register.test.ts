import { expect, test } from "vitest";
import { Project } from "../../support/project.js";
import { shop } from "../../support/shop.js";
import { testRunningOn } from "./running.js";

testRunningOn(process.execPath);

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
