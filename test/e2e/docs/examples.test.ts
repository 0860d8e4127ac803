// For one page: npx vitest run --config .config/vitest.config.js test/e2e/docs -t tutorial
import { join } from "node:path";
import { expect, test } from "vitest";
import { Project } from "../../support/project.js";
import { PAGES, readPage, root, stagesOf } from "./pages.js";

const stages = PAGES.flatMap((page) =>
  stagesOf(readPage(page)).map((stage, i) => [page, i + 1, stage] as const),
);

test.each(stages)("the examples of %s, stage %i", async (_page, _number, { files, runs }) => {
  const project = Project.linked({ "package.json": { type: "module" }, ...files });
  for (const name of ["@types/node", "vite", "vitest", "esbuild"]) {
    project.link(name, join(root, "node_modules", name));
  }

  const sources = Object.keys(files).filter((name) => /\.([cm]?ts|ddl|ruleset)$/.test(name));
  if (sources.length > 0) {
    const { status, output } = await project.rulewright("check", ...sources);
    expect(status, output).toBe(0);
  }
  for (const { file, output } of runs) {
    expect(await project.rulewright("run", ...file.split(" ")), file).toEqual({ status: 0, output });
  }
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
