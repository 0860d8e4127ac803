import fs from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { soon, visit } from "../../support/chromium.js";
import { freePort } from "../../support/cluster.js";
import { codeServer } from "../../support/code-server.js";
import { Project, root } from "../../support/project.js";
import { tsconfig } from "../../support/shop.js";

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.tips.enabled": false,
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "editor.minimap.enabled": false,
  "editor.editContext": false,
  "files.autoSave": "off",
};
const LAUNCH = {
  type: "node",
  request: "launch",
  name: "Run",
  program: "${workspaceFolder}/main.ts",
  runtimeArgs: ["--import", "rulewright/register"],
};

async function openEditor() {
  const sample = join(root, "samples/flights");
  const project = Project.linked({
    ...Object.fromEntries(fs.readdirSync(sample).map((name) => [name, fs.readFileSync(join(sample, name))])),
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig({ rootDir: "." }, { include: ["."] }),
    ".vscode/launch.json": { configurations: [{ ...LAUNCH, runtimeExecutable: process.execPath }] },
  });
  const home = new Project({ "User/settings.json": SETTINGS });
  Object.assign(home.env, {
    EXTENSIONS_GALLERY: "{}",
    XDG_CONFIG_HOME: home.folder,
    XDG_DATA_HOME: home.folder,
  });
  const [node, ...command] = [
    ...codeServer(),
    "--user-data-dir",
    home.folder,
    "--extensions-dir",
    home.path("extensions"),
  ];
  const installed = await home.exec(node, ...command, "--install-extension", join(root, "rulewright.vsix"));
  expect(installed.output).toContain("successfully installed");

  const address = `127.0.0.1:${await freePort()}`;
  const off = ["telemetry", "update-check", "workspace-trust", "proxy"].map((name) => `--disable-${name}`);
  await home.startWith(node, ...command, "--auth", "none", "--bind-addr", address, ...off).next(/listening/);
  const page = await visit(`http://${address}/?folder=${encodeURIComponent(project.folder)}`, {
    isOurs: false,
  });
  await page.getByText("flights.ruleset").waitFor({ timeout: 90_000 });

  const palette = async (text: string, choice: string) => {
    await page.keyboard.press("Control+P");
    await page.locator(".quick-input-box input").fill(text);
    await page.locator(".quick-input-list .focused", { hasText: choice }).waitFor();
    await page.keyboard.press("Enter");
    await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  };
  return {
    page,
    project,
    command: (name: string) => palette(`>${name}`, name),
    /** Opens a file with the cursor at the `^`. */
    async goTo(name: string, marked: string) {
      const text = project.read(name);
      const lines = text.slice(0, text.indexOf(marked.replace("^", "")) + marked.indexOf("^")).split("\n");
      await palette(`${name}:${lines.length}:${lines.at(-1)!.length + 1}`, name);
      await page.getByText(`Ln ${lines.length}, Col ${lines.at(-1)!.length + 1}`).waitFor();
    },
    text: async (selector: string) =>
      (await page.locator(selector).allInnerTexts()).join("\n").replaceAll("\u00a0", " "),
    /** Set SCREENSHOTS to a folder to keep them. */
    shoot: (name: string) =>
      process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) }),
  };
}

test("the extension works in VS Code", { timeout: 400_000 }, async () => {
  const { page, project, command, goTo, text, shoot } = await openEditor();
  const hover = async () => (
    await command("Show or Focus Hover"),
    await page.waitForTimeout(500),
    text(".monaco-hover:visible")
  );
  onTestFinished(async () => void (await shoot("last")));

  await goTo("flights.ruleset", "traveller.mi^les +=");
  await soon(() => text(".view-lines")).toContain("for each segment");
  await soon(hover).toContain("It loops over each row");
  await shoot("editor");
  const colourOf = (word: string) =>
    page
      .locator(".view-line span span", { hasText: new RegExp(`^\\s*${word}\\s*$`) })
      .first()
      .evaluate((span) => getComputedStyle(span).color);
  expect([await colourOf("on_update"), await colourOf("ruleset")]).toEqual([
    await colourOf("return"),
    await colourOf("function"),
  ]);

  await goTo("flights.ruleset", "sum(bag.kg);^");
  await page.keyboard.type(" flight->", { delay: 50 });
  await soon(() => text(".suggest-widget")).toMatch(/bags[^]*traveller/);
  await soon(() => page.locator(".squiggly-error").count()).toBeGreaterThan(0);
  await shoot("completion");
  await page.keyboard.press("Escape");
  await command("File: Revert File");

  await command("Show Generated TypeScript");
  await soon(() => text(".view-lines")).toContain("for (const segment of flight.segments)");
  await shoot("generated");
  await command("View: Close All Editors");

  await goTo("main.ts", "{ has_lan^ded");
  await soon(hover).toContain("has_landed?: boolean");
  expect(await page.locator(".squiggly-error").count()).toBe(0);
  await page.keyboard.press("Escape");
  await page.keyboard.press("F2");
  await page.locator(".rename-input").fill("is_down");
  await page.keyboard.press("Enter");
  await soon(() =>
    ["flights.ddl", "flights.ruleset", "main.ts"].map((name) => /has_landed/.test(project.read(name))),
  ).toEqual([false, false, false]);
  expect(project.read("flights.ruleset")).toContain("on_update(flight.is_down)");

  await goTo("flights.ddl", "^is_down");
  await shoot("schema");
  await goTo("flights.ruleset", "^loaded_kg = sum(bag.kg)");
  await page.keyboard.press("F9");
  await page.keyboard.press("F5");
  await soon(() => text(".debug-call-stack")).toContain("flights.ruleset");
  const locals = page.locator(".debug-variables [role=treeitem]", { hasText: "Local" });
  if ((await locals.getAttribute("aria-expanded")) === "false") await locals.click();
  await soon(() => text(".debug-variables")).toMatch(/flight\s*=/);
  await page.locator(".debug-variables [role=treeitem]", { hasText: "flight" }).click();
  await soon(() => text(".debug-variables")).toMatch(/distance\s*=\s*\d+/);
  await shoot("debugger");
  await page.keyboard.press("Shift+F5");
});
