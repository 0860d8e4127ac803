// For one page: npx vitest run --config .config/vitest.config.js test/e2e/docs -t tutorial
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../../support/build.js";
import { Project } from "../../support/project.js";
import { PAGES, readPage, root, stagesOf } from "./pages.js";

const stages = PAGES.flatMap((page) =>
  stagesOf(readPage(page)).map((stage, i) => [page, i + 1, stage] as const),
);

function projectOf(files: Record<string, string>): { project: Project; sources: string[] } {
  const project = Project.linked({ "package.json": { type: "module" }, ...files });
  for (const name of ["@types/node", "vite", "vitest", "esbuild"]) {
    project.link(name, join(root, "node_modules", name));
  }
  return { project, sources: Object.keys(files).filter((name) => /\.([cm]?ts|ddl|ruleset)$/.test(name)) };
}

/** The README's first steps and the pages' own tsconfigs are about the commands, so those stages use them. */
const usesCommands = ([page, , { files }]: (typeof stages)[number]) =>
  page === "README.md" || "tsconfig.json" in files;

test.each(stages.filter(usesCommands))(
  "the commands of %s, stage %i",
  async (_page, _number, { files, runs }) => {
    const { project, sources } = projectOf(files);
    if (sources.length > 0) {
      const { status, output } = await project.rulewright("check", ...sources);
      expect(status, output).toBe(0);
    }
    for (const { file, output } of runs) {
      expect(await project.rulewright("run", ...file.split(" ")), file).toEqual({ status: 0, output });
    }
  },
);

test.each(stages.filter((stage) => !usesCommands(stage)))(
  "the examples of %s, stage %i",
  async (_page, _number, { files, runs }) => {
    const { project, sources } = projectOf(files);
    const { errors, warnings } = build(project, sources);
    expect(errors).toBe("");
    for (const { file, output } of runs) {
      const [entry, ...args] = file.split(" ");
      const run = await project.node("--enable-source-maps", entry.replace(/ts$/, "js"), ...args);
      // `rulewright run` prints a file's warnings before the program's output.
      expect({ ...run, output: warnings(entry) + run.output }, file).toEqual({ status: 0, output });
    }
  },
);

test("an example with a type error or a mistake in a rule is noticed", () => {
  const { project, sources } = projectOf({
    "a.ddl": "table a (n int32)",
    "a.ruleset": 'import "./a.ddl";\nruleset r { on_insert(b) {} }',
    "main.ts": 'import { A } from "./a.ddl";\nA.insert({ n: "1" });',
  });
  expect(build(project, sources).errors.match(/\w+\.\w+\(2,\d+\): error/g)).toEqual([
    "a.ruleset(2,23): error",
    "main.ts(2,12): error",
  ]);
});

test("a file that is given again starts a stage", () => {
  const block = (info: string, text: string) => `\`\`\`ts ${info}\n${text}\n\`\`\`\n`;
  const page = [
    block('title="a.ts"', "1"),
    block("", "not a file"),
    block('title="b.ts"', "2"),
    block('output="a.ts"', "one"),
    block('title="a.ts"', "3"),
  ];
  expect(stagesOf(page.join("\n"))).toEqual([
    { files: { "a.ts": "1\n", "b.ts": "2\n" }, runs: [{ file: "a.ts", output: "one\n" }] },
    { files: { "a.ts": "3\n", "b.ts": "2\n" }, runs: [] },
  ]);
});
