import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
import { CLI, Project, root } from "../../support/project.js";

const COMMANDS = readdirSync(join(root, "transformer/cli/commands")).map((file) => file.replace(".ts", ""));
const project = new Project({ "notes.txt": "" });

test("--version prints the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(await project.rulewright("--version")).toEqual({ status: 0, output: `${version}\n` });
});

test.for(COMMANDS)("%s is listed and has help", async (name) => {
  expect((await rulewright(project, "--help")).output).toMatch(new RegExp(`^  ${name} +\\w`, "m"));
  const { status, output } = await rulewright(project, name, "--help");
  expect(output).toContain(`Usage: rulewright ${name}`);
  expect(status).toBe(0);
});

test.for([
  [2, [], "Usage: rulewright COMMAND"],
  [2, ["biuld"], "unknown command 'biuld'\n(Did you mean build?)"],
  [2, ["constructor"], "unknown command 'constructor'"],
  [2, ["--frob"], "unknown option '--frob'"],
  [2, ["build", "--wacth"], "rulewright build: unknown option '--wacth'"],
  [2, ["build", "--watch=yes"], "--watch takes no value"],
  [2, ["build", "main.ts"], 'unexpected argument "main.ts"'],
  [2, ["run"], "missing required argument 'FILE'"],
  [2, ["generate", "--out", "--check"], "--out needs a value"],
  [2, ["generate", "--out="], "--out needs a value"],
  [2, ["generate", "--out"], "'-o, --out <DIR>' argument missing"],
  [2, ["graph", "--format", "png"], "Allowed choices are mermaid, dot, svg"],
  [2, ["biuld", "--help"], "unknown command 'biuld'"],
  [2, ["check", "--version"], "unknown option '--version'"],
  [2, ["db"], "Usage: rulewright db COMMAND"],
  [2, ["db", "verify"], 'See "rulewright db verify --help".'],
  [0, ["help", "db", "load"], "Usage: rulewright db load"],
  [0, ["db", "help", "load"], "Usage: rulewright db load"],
  [1, ["check", "--", "--gone.ddl"], "there is no file --gone.ddl"],
  [2, ["check", "notes.txt"], "notes.txt does not end in"],
  [1, ["run", "gone.ts"], "there is no file gone.ts"],
  [1, ["check", "gone.ddl"], "there is no file gone.ddl"],
  [1, ["build"], '"rulewright init" makes one'],
  [1, ["generate"], "there is no .ddl or .ruleset file"],
] as const)("status %i for %j", async ([expected, args, message]) => {
  const { status, output } = await rulewright(project, ...args);
  expect(output).toContain(message);
  expect(output).not.toMatch(/^\s+at /m);
  expect(status).toBe(expected);
});

test("help loads neither the compiler nor a database driver", async () => {
  project.write({
    "loaded.cjs": `process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));`,
  });
  const { output } = await project.node("--require", "./loaded.cjs", CLI, "db", "--help");
  expect(output).toMatch(/node_modules.commander/);
  expect(output).not.toMatch(/node_modules.(?:typescript|@?lmdb|pg)\b/);
});
