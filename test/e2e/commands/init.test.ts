import { readdirSync, readFileSync } from "node:fs";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
import { Project } from "../../support/project.js";
import { shop } from "../../support/shop.js";

const PLUGIN = { transform: "rulewright/transformer", transformProgram: true };
const plugins = (project: Project, file = "tsconfig.json") =>
  parse(project.read(file)).compilerOptions.plugins;

async function init(project: Project): Promise<void> {
  const { status, output } = await rulewright(project, "init");
  expect(status, output).toBe(0);
}

async function buildAndRun(project: Project, main = "dist/main.js"): Promise<string> {
  expect(await rulewright(project, "build")).toEqual({ status: 0, output: "" });
  return (await project.node(main)).output;
}

test("keeps a package CommonJS when that was chosen, and a second run changes nothing", async () => {
  const project = Project.linked({ "package.json": { type: "commonjs", scripts: { build: "make" } } });
  await init(project);
  expect(JSON.parse(project.read("package.json"))).toMatchObject({
    type: "commonjs",
    scripts: { build: "make" },
  });
  expect(await buildAndRun(project)).toBe("Hello Ada!\n");

  project.write({ "src/hello.ddl": "-- mine" });
  const before = [project.read("tsconfig.json"), project.read("package.json")];
  await init(project);
  expect([project.read("tsconfig.json"), project.read("package.json")]).toEqual(before);
  expect(project.read("src/hello.ddl")).toBe("-- mine");
});

test("gives existing sources a tsconfig, and no starter", async () => {
  const project = Project.linked(shop(""));
  await init(project);
  expect(project.has("src")).toBe(false);
  expect(await buildAndRun(project)).toMatch(/^42\n/);
});

test("keeps a tsconfig's comments, indentation, line ends and encoding", async () => {
  const lines = [
    "\ufeff// mine",
    "{",
    '\t"compilerOptions": {',
    "\t\t/* why */",
    '\t\t"strict": true, // always',
    "\t},",
    "}",
    "",
  ];
  const project = new Project({ "tsconfig.json": Buffer.from(lines.join("\r\n"), "utf16le") });
  await init(project);
  const text = readFileSync(project.path("tsconfig.json"), "utf16le");
  expect(parse(text.slice(1)).compilerOptions).toEqual({ strict: true, plugins: [PLUGIN] });
  expect(text.split("\r\n")).toEqual(expect.arrayContaining(lines));
  expect(text).not.toMatch(/[^\r]\n|^ /m);
  expect(readdirSync(project.folder)).toEqual(["tsconfig.json"]);
});

test.for([
  ["an empty file", "", [PLUGIN]],
  ["other plugins", { compilerOptions: { plugins: [{ name: "other" }] } }, [{ name: "other" }, PLUGIN]],
  ["inherited plugins", { extends: "./base.json" }, [{ name: "inherited" }, PLUGIN]],
  [
    "an entry that lacks its flag",
    { compilerOptions: { plugins: [{ transform: PLUGIN.transform }] } },
    [PLUGIN],
  ],
] as const)("adds the plugin to a tsconfig with %s", async ([, config, expected]) => {
  const base = { compilerOptions: { plugins: [{ name: "inherited" }] } };
  const project = new Project({ "tsconfig.json": config, "base.json": base });
  await init(project);
  expect(plugins(project)).toEqual(expected);
});

test("sets up the projects that a solution refers to", async () => {
  const solution = JSON.stringify({ files: [], references: [{ path: "./tsconfig.app.json" }] });
  const project = new Project({ "tsconfig.json": solution, "tsconfig.app.json": {} });
  await init(project);
  expect(plugins(project, "tsconfig.app.json")).toEqual([PLUGIN]);
  expect(project.read("tsconfig.json")).toBe(solution);
});

test.for([
  [
    "tsconfig.json",
    '{\n  "compilerOptions": { "strict" true }\n}',
    "tsconfig.json(2,33): this is not valid JSON",
  ],
  [
    "tsconfig.json",
    '{ "compilerOptions": { "plugins": {} } }',
    '"compilerOptions.plugins" should be an array',
  ],
  ["package.json", "[]", "package.json(1,1): this should be an object"],
])("refuses a faulty %s and changes nothing", async ([name, text, message]) => {
  const project = new Project({ [name]: text });
  const { status, output } = await rulewright(project, "init");
  expect(output).toContain(message);
  expect(status).toBe(1);
  expect(readdirSync(project.folder)).toEqual([name]);
  expect(project.read(name)).toBe(text);
});
