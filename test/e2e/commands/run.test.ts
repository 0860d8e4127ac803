import { once } from "node:events";
import { expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
import { CLI, Project } from "../../support/project.js";
import { MAIN, PRINTED, RULES, SCHEMA, shop, tsconfig } from "../../support/shop.js";

test("needs no tsconfig, package.json or installed package", async () => {
  const project = new Project({ ...shop(""), "main.ts": MAIN.replace("void main()", "await main()") });
  expect(await project.rulewright("run", "main.ts")).toEqual({ status: 0, output: PRINTED });
});

test("runs top-level await in a CommonJS package, and imports without extensions", async () => {
  const project = new Project({
    "package.json": { type: "commonjs" },
    "lib/index.ts": 'export { answer } from "./answer";',
    "lib/answer.ts": "export const answer: number = 42;",
    "main.ts": `import { answer } from "./lib";
      await using last = { async [Symbol.asyncDispose]() { console.log("disposed"); } };
      console.log(answer);`,
  });
  expect(await project.rulewright("run", "main.ts")).toEqual({ status: 0, output: "42\ndisposed\n" });
});

test("hands on arguments and --inspect, and ends with the program's status", async () => {
  const project = new Project({
    "main.ts": "console.log(process.env.RULEWRIGHT_INSPECT, ...process.argv.slice(2)); process.exitCode = 7;",
  });
  expect(await project.rulewright("run", "--inspect", "--", "main.ts", "--", "--help", "a b")).toEqual({
    status: 7,
    output: "1 --help a b\n",
  });
  const { output } = await project.rulewright("run", "main.ts", "--inspect", "--help", "-", "--", "-v");
  expect(output).toBe("undefined --inspect --help - -- -v\n");
});

test("the program gets signals, and its forks can run sources", async () => {
  const project = new Project({
    "child.ts": 'const word: string = "forked"; console.log(word);',
    "main.ts": `import { fork } from "node:child_process";
      process.on("SIGTERM", () => process.exit(5));
      fork("child.ts");
      setInterval(() => {}, 1000);`,
  });
  const { child, next } = project.start(CLI, "run", "main.ts");
  await next(/forked/);
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([5, null]);
});

test("what the program throws has the user's own line", async () => {
  const project = new Project({ "main.ts": 'interface A {}\n\nthrow new Error("mine");' });
  const { status, output } = await project.rulewright("run", "main.ts");
  expect(output).toContain("main.ts:3:7");
  expect(status).toBe(1);
});

test.for([
  [
    "a schema",
    { "shop.ddl": SCHEMA.replace("price int32", "price int33") },
    /^shop\.ddl\(2,19\): error RW72/,
  ],
  ["TypeScript", { "double.ts": "export const double = (;" }, /^double\.ts\(1,24\): error TS1109/],
  ["an import", { "main.ts": 'import "./shpo.ruleset";' }, /^main\.ts\(1,8\): error TS2307: .*shpo\.ruleset/],
] as const)("a mistake in %s is reported without a stack trace", async ([, files, expected]) => {
  const project = new Project({ ...shop(""), "package.json": {}, ...files });
  const { status, output } = await project.rulewright("run", "main.ts");
  expect(output).toMatch(expected);
  expect(output).not.toMatch(/^\s+at |Node\.js/m);
  expect(status).toBe(1);
});

test("a CommonJS program loads a schema once, by import and by import()", async () => {
  const project = new Project({
    "package.json": {},
    "shop.ddl": SCHEMA,
    "main.ts": `import schema from "./shop.ddl";
      import("./shop.ddl").then((later) => console.log(typeof require, later.default === schema));`,
  });
  expect((await project.rulewright("run", "main.ts")).output).toBe("function true\n");
});

test("aliases come from the project that a solution's tsconfig leaves the file to", async () => {
  const project = Project.linked({
    ...shop(),
    "src/shop.ruleset": RULES.replace("./shop.ddl", "@/shop.ddl"),
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": tsconfig({ module: "preserve", noEmit: true, paths: { "@/*": ["./src/*"] } }),
  });
  expect(await project.rulewright("run", "src/main.ts")).toEqual({ status: 0, output: PRINTED });
  expect(await rulewright(project, "check")).toEqual({ status: 0, output: "" });
  expect(await rulewright(project, "check", "src/main.ts")).toEqual({ status: 0, output: "" });
});
