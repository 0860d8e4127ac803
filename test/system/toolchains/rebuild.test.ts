import { expect, test } from "vitest";
import {
  expectIncrementalBuild,
  expectReferencesToBuild,
  expectWatchToFollowEdits,
} from "../../e2e/tsc/rebuilding.js";
import { TSPC, tspcProject } from "../../e2e/tsc/tspc.js";
import { CLI } from "../../support/project.js";
import { SCHEMA, tsconfig } from "../../support/shop.js";

test("--build translates a ruleset again after an edit of its schema, and not otherwise", () =>
  // Only imports lead to the schema and the ruleset here.
  expectIncrementalBuild("--build", tsconfig({ composite: true }, { include: ["src/**/*.ts"] })));

test.for([
  ["tspc --build --watch", [TSPC, "--build", "--watch"]],
  ["rulewright build --watch", [CLI, "build", "--watch"]],
] as const)("%s follows schemas, rulesets and new files", ([, command]) =>
  expectWatchToFollowEdits(...command),
);

test("tspc --build follows project references", () => expectReferencesToBuild(TSPC, "--build"));

test("a referenced project's declarations keep the types of its schema", async () => {
  const project = tspcProject({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "library/tsconfig.json": tsconfig({ composite: true }),
    "library/src/shop.ddl": SCHEMA,
    "library/src/index.ts": 'export * from "./shop.ddl";',
    "app/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../library" }] }),
    "app/src/main.ts": 'import { Item } from "../../library/src/index.js";\nItem.insert().nope;',
  });
  for (const command of [
    [CLI, "check"],
    [CLI, "build"],
    [TSPC, "--build"],
  ]) {
    expect((await project.node(...command)).output.match(/\(\d.*TS\d+/g)).toEqual(["(2,15): error TS2339"]);
  }
});
