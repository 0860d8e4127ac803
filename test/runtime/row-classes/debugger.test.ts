import { expect, test } from "vitest";
import { Project } from "../../support/project.js";

// In a process of its own, since vitest rewrites the imports that V8 would object to.
test("a debugger, which forbids side effects, can read a row's fields and links", async () => {
  const project = new Project({
    "app.ddl": "table a (n int32, big int64, bs references b[]) table b (s string, a references a)",
    "main.ts": `import { Session } from "node:inspector/promises";
      import { open } from "rulewright";
      import schema, { A, B } from "./app.ddl";
      const db = await open({ schema });
      const b = db.transaction(() => B.insert({ s: "x", a: A.insert({ n: 3 }) }));
      Object.assign(globalThis, { b, members: Symbol.for("debug.properties"), title: Symbol.for("debug.description") });
      const session = new Session();
      session.connect();
      for (const expression of ["b[title]()", "b[members]().a[members]().n", "b.a[members]().bs[0].s"])
        console.log((await session.post("Runtime.evaluate", { expression, throwOnSideEffect: true })).result.value);`,
  });
  expect(await project.rulewright("run", "main.ts")).toEqual({ status: 0, output: "b row 2\n3\nx\n" });
});
