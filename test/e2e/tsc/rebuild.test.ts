import { expect, test } from "vitest";
import { CLI } from "../../support/project.js";
import { MAIN, RULES, shop, tsconfig } from "../../support/shop.js";
import {
  expectIncrementalBuild,
  expectReferencesToBuild,
  expectWatchToFollowEdits,
  total,
} from "./rebuilding.js";
import { QUIET, TSPC, tspcProject } from "./tspc.js";

test("--incremental translates a ruleset again after an edit of its schema, and not otherwise", () =>
  expectIncrementalBuild("--incremental", tsconfig()));

test("tspc --watch follows schemas, rulesets and new files", () => expectWatchToFollowEdits(TSPC, "--watch"));

test("rulewright build follows project references", () => expectReferencesToBuild(CLI, "build"));

test("aliases from `paths` and `imports` lead to schemas", async () => {
  const project = tspcProject({
    ...shop(),
    "package.json": { type: "module", imports: { "#src/*": "./dist/*" } },
    "src/shop.ruleset": RULES.replace("./shop.ddl", "#src/shop.ddl"),
    "src/main.ts": MAIN.replace("./shop.ruleset", "#src/shop.ruleset"),
    "tsconfig.json": tsconfig({ paths: { "#src/*": ["./src/*"] } }),
  });
  expect(await project.node(TSPC)).toEqual(QUIET);
  expect(await total(project)).toBe("42");
  expect((await project.rulewright("run", "src/main.ts")).output).toMatch(/^42\n/);
});
