import { expect, test } from "vitest";
import { CLI, Project } from "../../support/project.js";
import { awkwardShop, MAIN, PRINTED, RULES, shop } from "../../support/shop.js";

/** Declares the tests that every supported version of Node must pass. */
export function testRunningOn(node: string): void {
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
}
