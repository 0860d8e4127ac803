import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Project, root } from "../../support/project.js";

const COMMANDS = readdirSync(join(root, "transformer/cli/commands")).map((file) => file.replace(".ts", ""));
const project = new Project({ "notes.txt": "" });

test("--version prints the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(await project.rulewright("--version")).toEqual({ status: 0, output: `${version}\n` });
});

test.for(COMMANDS)("%s is listed and has help", async (name) => {
  expect((await project.rulewright("--help")).output).toMatch(new RegExp(`^  ${name} +\\w`, "m"));
  const { status, output } = await project.rulewright(name, "--help");
  expect(output).toContain(`Usage: rulewright ${name}`);
  expect(status).toBe(0);
});

test.for([
  [2, [], "Usage: rulewright COMMAND"],
  [2, ["biuld"], 'unknown command "biuld"'],
  [2, ["constructor"], 'unknown command "constructor"'],
  [2, ["--frob"], "unknown option --frob"],
  [2, ["build", "--wacth"], "unknown option --wacth"],
  [2, ["build", "--watch=yes"], "--watch takes no value"],
  [2, ["build", "main.ts"], 'unexpected argument "main.ts"'],
  [2, ["run"], "FILE is missing"],
  [2, ["generate", "--out", "--check"], "--out needs a value"],
  [2, ["check", "notes.txt"], "notes.txt does not end in"],
  [1, ["run", "gone.ts"], "there is no file gone.ts"],
  [1, ["check", "gone.ddl"], "there is no file gone.ddl"],
  [1, ["build"], '"rulewright init" makes one'],
  [1, ["generate"], "there is no .ddl or .ruleset file"],
] as const)("status %i for %j", async ([expected, args, message]) => {
  const { status, output } = await project.rulewright(...args);
  expect(output).toContain(message);
  expect(output).not.toMatch(/^\s+at /m);
  expect(status).toBe(expected);
});
