import { expect, test } from "vitest";
import { transform } from "../../../transformer/hosts/ts7/transform.js";
import { rulewright } from "../../support/command-line.js";
import { bundled } from "./bundled.js";

const RULES = `import "./a.ddl";
ruleset r {
  on_insert(dose) {
    console.log(ml === 2.7);
    console.log(ml === 0.1); // rulewright-ignore
  }
}`;

const project = () =>
  bundled({
    "a.ddl": "table dose (ml float)",
    "a.ruleset": RULES,
    "main.js": 'import { r } from "./a.ruleset"; console.log("ran", r.name);',
    "esbuild.js": `import { build } from "esbuild"; import rulewright from "rulewright/esbuild";
      await build({ entryPoints: ["main.js"], bundle: true, packages: "external", outdir: "out", plugins: [rulewright()] });`,
    "vite.js": `import { build } from "vite"; import rulewright from "rulewright/vite";
      const rolldownOptions = { input: "main.js", external: [/^rulewright/] };
      await build({ logLevel: "warn", plugins: [rulewright()], build: { ssr: true, rolldownOptions } });`,
  });

test.each([
  ["check", (it) => rulewright(it, "check", "a.ruleset")],
  ["Node", (it) => it.node("--import", "rulewright/register", "main.js")],
  ["esbuild", (it) => it.node("esbuild.js")],
  ["Vite", (it) => it.node("vite.js")],
])("%s prints a warning but not a silenced one, and succeeds", async (_, run) => {
  const { status, output } = await run(project());
  expect(status, output).toBe(0);
  expect(output.match(/a\.ruleset\(\d+,\d+\): warning \w+/g)).toEqual(["a.ruleset(4,24): warning RW73722"]);
});

test("TypeScript 7, which would fail on any diagnostic, is given no warning", () => {
  const file = `${project().folder}/a.ruleset`;
  expect(transform(file, RULES).diagnostics).toEqual([]);
  expect(transform(file, RULES.replace("(dose)", "(does)")).diagnostics).not.toEqual([]);
});
