import { expect, test } from "vitest";
import { samples } from "./support.js";

test("they have no mistakes, warnings or type errors", async () => {
  const { status, output } = await samples().rulewright("check", ".");
  expect(status, output).toBe(0);
  expect(output).not.toContain("warning");
});

test("hello", async () => {
  expect(await samples().rulewright("run", "hello/main.ts")).toEqual({ status: 0, output: "Hello Ada!\n" });
});

test.each(["access", "campus", "clinic", "flights", "incubator"])("%s", async (name) => {
  const { status, output } = await samples().rulewright("run", `${name}/main.ts`);
  expect(status, output).toBe(0);
  await expect(output).toMatchFileSnapshot(`output/${name}.txt`);
});
