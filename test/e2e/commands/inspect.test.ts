import { once } from "node:events";
import { expect, test } from "vitest";
import { CLI, Project } from "../../support/project.js";
import { SAVED_AS } from "../../support/shop.js";
import { client, FILES } from "../../runtime/inspector/support.js";

const MAIN = `import { open } from "rulewright";
import schema, { Item } from "./depot.ddl";
import { stock } from "./rules/depot.ruleset";
const db = await open({ schema, rulesets: [stock], logger: { error() {} } });
db.transaction(() => Item.insert({ name: "bolt" }));
`;
const RULES = FILES["depot.ruleset"].replace("./depot", "../depot");

function project(ending: string, files = {}) {
  return Project.linked({
    "package.json": { type: "module" },
    "depot.ddl": FILES["depot.ddl"],
    "rules/depot.ruleset": RULES,
    "main.ts": MAIN + ending,
    ...files,
  });
}

async function ended(project: Project) {
  const { child, next } = project.start(CLI, "run", "--inspect", "main.ts");
  const output = await next(/The program has ended.*\n/);
  return { child, output, ask: client(/http\S+/.exec(output)![0]) };
}

test("a program that ends can still be inspected, and keeps its exit status", async () => {
  const { child, ask } = await ended(
    project(`await db.close(); process.exitCode = 3; process.on("SIGINT", () => {});`),
  );
  expect(await ask("status")).toMatchObject({ isClosed: true, stats: { invoked: 1 } });
  expect((await ask("rows", { table: "item" })).rows[0].values[0]).toEqual({ kind: "string", text: "bolt" });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([3, null]);
});

test("a child process that inherits the request just ends", async () => {
  const { output } = await ended(
    project(`import { spawnSync } from "node:child_process";
      if (!process.argv[2]) console.log("child:", spawnSync(process.execPath, [...process.execArgv, "main.ts", "child"]).status);`),
  );
  expect(output).toContain("child: 0");
});

test("a program that calls db.inspect ends when it closes the database", async () => {
  expect(await project("await db.inspect(); await db.close();").rulewright("run", "main.ts")).toEqual({
    status: 0,
    output: "",
  });
});

test("a rule's source comes from the file that was compiled, however it was saved", async () => {
  const files = {
    "depot.ruleset": `// An older copy, which is nearer.\n\n${RULES}`,
    "rules/depot.ruleset": SAVED_AS["UTF-16LE with CR"](RULES),
  };
  const { ask } = await ended(project("", files));
  expect(await ask("source", { rule: 0 })).toEqual({
    line: 4,
    text: "// A shelf is worth its items. <b>All</b> of them.\nadd_up: on_change(item.price) {\n  for (S:shelf) S.total = sum(S->item.price);\n}",
  });
  expect(await ask("source", { rule: 4 })).toEqual({
    line: 17,
    text: "climb: on_change(counter) { if (n < goal) n++; }",
  });
});

test("without the file, the compiled rule is shown", async () => {
  const { ask } = await ended(project(`(await import("node:fs")).rmSync("rules/depot.ruleset");`));
  expect(await ask("source", { rule: 2 })).toEqual({
    text: expect.stringContaining('throw new Error("refused "'),
  });
});
