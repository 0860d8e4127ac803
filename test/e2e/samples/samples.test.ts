import { beforeAll, describe, expect, test } from "vitest";
import { rulewright } from "../../support/command-line.js";
import type { Project } from "../../support/project.js";
import { builtSamples, samples } from "./support.js";

test("they have no mistakes, warnings or type errors", async () => {
  const { status, output } = await rulewright(samples(), "check", ".");
  expect(status, output).toBe(0);
  expect(output).not.toContain("warning");
});

test("hello", async () => {
  expect(await samples().rulewright("run", "hello/main.ts")).toEqual({ status: 0, output: "Hello Ada!\n" });
});

describe("what they print", () => {
  const names = ["access", "campus", "clinic", "flights", "incubator"];
  let project: Project;
  beforeAll(() => void (project = builtSamples(...names)));

  test.each(names)("%s", async (name) => {
    const { status, output } = await project.node(`${name}/main.js`);
    expect(status, output).toBe(0);
    await expect(output).toMatchFileSnapshot(`output/${name}.txt`);
  });
});
