import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer, preview } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { soon, visit } from "../../support/chromium.js";
import { Project, root } from "../../support/project.js";

const sample = { root: join(root, "samples/browser"), logLevel: "warn" } as const;
const loopback = { host: "127.0.0.1", port: 0 };

async function built() {
  const outDir = new Project().folder;
  await build({ ...sample, build: { outDir, emptyOutDir: true } });
  return outDir;
}

const SERVERS = {
  "the development server": () =>
    createServer({ ...sample, cacheDir: new Project().folder, server: loopback }).then((server) =>
      server.listen(),
    ),
  "a production build": async () =>
    preview({ ...sample, build: { outDir: await built() }, preview: loopback }),
};

describe.each(Object.entries(SERVERS))("from %s", (_, start) => {
  test("the controls write data, and the rules move the fans", async () => {
    const server = await start();
    onTestFinished(() => server.close());
    const page = await visit(server.resolvedUrls!.local[0]);
    const minute = async () => Number(await page.locator("#minute").textContent());
    const chicks = page.getByRole("region", { name: "chicks" });
    const speeds = async () =>
      (await chicks.locator(".fan b").allTextContents()).map((text) => parseInt(text));

    await soon(minute).toBeGreaterThan(0);
    await page.getByRole("button", { name: "Pause" }).click();
    const paused = await minute();
    await page.getByRole("button", { name: "One minute" }).click();
    expect(await minute()).toBe(paused + 1);

    await chicks.getByRole("switch").uncheck();
    expect(await speeds()).toEqual([0, 0]);
    await chicks.getByRole("switch").check();
    await chicks.getByLabel("Highest").fill("30");
    expect(await speeds()).toEqual([500, 500]);
    expect(await chicks.locator(".fan small").first().textContent()).toContain("Set by follow_range");
    expect(await chicks.locator(".controls span").allTextContents()).toEqual(["29.5 °C", "30.0 °C"]);

    // Seven more steps pass the threshold of the rule that boosts.
    for (let i = 0; i < 7; i++) await chicks.getByRole("button", { name: "Heat wave" }).click();
    expect(await speeds()).toEqual([5000, 5000]);
    expect(await chicks.locator(".fan small").first().textContent()).toMatch(
      /Set by boost, when temp became/,
    );
    expect(
      await chicks.getByRole("meter", { name: "front sensor" }).getAttribute("aria-valuetext"),
    ).toContain("too hot");

    await chicks.getByRole("switch").uncheck();
    expect(await speeds()).toEqual([0, 0]);
  });
});

test("the bundle holds nothing of Node, the compiler or the inspector", async () => {
  const assets = join(await built(), "assets");
  const code = readdirSync(assets)
    .map((name) => readFileSync(join(assets, name), "utf8"))
    .join("");
  expect(code).toContain("follow_readings");
  // A module's name is a string. Without the quote, an object's key `node` would match too.
  expect(/["'`]node:/.test(code)).toBe(false);
  for (const trace of ["createSourceFile", "Rulewright inspector", "Rule graph", "lmdb"]) {
    expect(code.includes(trace), trace).toBe(false);
  }
});
