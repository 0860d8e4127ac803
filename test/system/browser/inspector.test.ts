import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { open } from "../../../runtime/index.js";
import { soon, visit } from "../../support/chromium.js";
import { load } from "../../support/load.js";
import { start } from "../../support/database.js";
import { credit, SCHEMA, seed } from "../../runtime/formulas/orders.js";
import { Counter, inspected, Item } from "../../runtime/inspector/support.js";

const textOf = (page: Page, selector: string) => async () =>
  (await page.locator(selector).allInnerTexts()).join("\n");

test("the graph lights the rules that fire, and marks the cycle", async () => {
  const { db, url, item } = await inspected();
  const page = await visit(url);
  await page.getByRole("link", { name: "Rule stock.climb, 0 firings, in a cycle" }).waitFor();
  expect(await page.locator(".lit").count()).toBe(0);
  const timer = setInterval(() => db.transaction(() => item.price++), 50);
  onTestFinished(() => clearInterval(timer));
  await soon(() => page.locator(".lit .node .title").allTextContents()).toEqual([
    "stock.add_up",
    "stock.roll_up",
  ]);
  expect(await page.locator(".lit .fires text").allTextContents()).toEqual(["fires: shelf.total"]);

  await page.getByRole("link", { name: /^Rule stock.roll_up/ }).click();
  await soon(textOf(page, ".facts")).toMatch(/Fired by\s+stock.add_up, stock.expire/);
  await page.getByRole("button", { name: "links" }).click();
  await soon(() => page.locator(".canvas .links text").allTextContents()).toContain("1:N items[] / shelf");
});

test("the keyboard alone follows links, asks why and walks the cascade", async () => {
  const { db, url, item } = await inspected();
  db.transaction(() => (item.price = 8));
  const page = await visit(`${url}#tables?table=item`);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (selector: string) => {
    await page.locator(selector).first().waitFor();
    for (let i = 0; i < 100 && !(await page.locator(`${selector}:focus`).count()); i++) await press("Tab");
  };

  await tabTo("td");
  await press("End", "Enter");
  await soon(textOf(page, "tbody")).toContain("top");
  await tabTo("td");
  await press("Home", "ArrowRight", "?");
  await soon(textOf(page, ".causes")).toMatch(
    /stock.add_up wrote.*total 5 → 8.*because the application wrote.*price 5 → 8/s,
  );
  await tabTo(".why .padded > .button");
  await press("Enter");
  await tabTo("[role=treeitem]");
  await press("ArrowRight");
  await soon(textOf(page, "aside")).toMatch(/stock.roll_up.*depot #1 north total 5 → 8/s);
  await press("ArrowLeft", "ArrowLeft");
  await soon(textOf(page, "aside h2")).toBe("Application");

  await page.goBack();
  await page.locator(".causes").waitFor();
  await press("Escape");
  await soon(() => page.locator(".why").count()).toBe(0);
});

test("a million rows are paged, searched and kept up to date", async () => {
  const { db, url, shelf, item } = await inspected({ rulesets: [] });
  db.transaction(() => {
    for (let price = 1; price < 1_000_000; price++) Item.insert({ name: "nail", price, shelf });
  });
  const page = await visit(`${url}#tables?table=shelf`);
  await page.getByRole("link", { name: "1,000,000 rows" }).click();
  await page.getByRole("button", { name: "Last page" }).click();
  await soon(textOf(page, ".pager span")).toBe("999,951–1,000,000 of 1,000,000");
  expect(await page.locator("tbody tr").count()).toBe(50);
  await page.getByLabel("Page, of 20000").fill("10001");
  await page.keyboard.press("Enter");
  await soon(textOf(page, "tbody tr:first-child")).toContain("500000");

  await page.getByRole("button", { name: "First page" }).click();
  await soon(textOf(page, "tbody tr:first-child")).toContain("bolt");
  db.transaction(() => (item.name = "rivet"));
  await soon(textOf(page, "tbody tr:first-child")).toContain("rivet");

  await page.getByRole("link", { name: /^item 1,000,000/ }).click();
  await page.getByLabel("Search item").fill("price=777777");
  await page.keyboard.press("Enter");
  await soon(textOf(page, "tbody")).toMatch(/^#\d+\s+nail\s+777777\s+shelf #2 top$/);
});

test("users' text stays text in every view", async () => {
  const { db, url, item } = await inspected();
  const markup = `<i id="made">x</i></script>&amp;`;
  db.transaction(() => (item.name = markup));
  const page = await visit(`${url}#tables?table=item&why=${item.rowId}&field=name`);
  await soon(textOf(page, ".current")).toBe(markup);
  expect(await textOf(page, "tbody")()).toContain(markup);
  expect(await page.locator("#made").count()).toBe(0);

  await page.getByText("Show the cascade").click();
  await soon(textOf(page, ".thrown")).toBe(`Error: refused ${markup}`);
  expect(await textOf(page, "aside")()).toContain("Writes, all rolled back");
  expect(await page.locator("#made").count()).toBe(0);

  await page.goto(`${url}#tables?${new URLSearchParams({ table: markup })}`);
  await soon(textOf(page, ".notice")).toBe(`There is no table ${markup}.`);
});

test("statistics are live until paused, and stay when the program has gone", async () => {
  const { db, url } = await inspected();
  const page = await visit(`${url}#statistics`);
  const invoked = textOf(page, ".total td:nth-of-type(2)");
  await soon(invoked).toBe("2");
  await page.getByRole("button", { name: "Pause" }).click();
  db.transaction(() => Counter.insert({ goal: 1500 }));
  await page.waitForTimeout(1200);
  expect(await invoked()).toBe("2");
  await page.getByRole("button", { name: "Resume" }).click();
  await soon(invoked).toBe("1,503");
  await page.getByRole("button", { name: "Invoked" }).click();
  await soon(textOf(page, "tbody tr:nth-child(2) th")).toBe("stock.climb");

  await db.close();
  await soon(textOf(page, "[role=status]")).toBe("Disconnected");
  expect(await invoked()).toBe("1,503");
});

test("it follows the system's light or dark scheme, and fits a phone", async () => {
  const page = await visit((await inspected()).url);
  await page.locator(".node").first().waitFor();
  const redOf = (selector: string, property: string) =>
    page
      .locator(selector)
      .first()
      .evaluate(
        (element, name) => parseInt(getComputedStyle(element).getPropertyValue(name).slice(4)),
        property,
      );
  const reds = () => Promise.all([redOf("body", "background-color"), redOf(".node rect", "fill")]);
  expect(Math.min(...(await reds()))).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(Math.max(...(await reds()))).toBeLessThan(50);
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
});

test("of a graph that is too large, one rule's edges are drawn", async () => {
  const rules = Array.from({ length: 300 }, (_, i) => `r${i}: on_update(t.n) { n = ${i}; }`);
  const modules = load({
    "t.ddl": "table t (n int32)",
    "t.ruleset": `import "./t.ddl";\nruleset all {\n${rules.join("\n")}\n}`,
  });
  await using db = await open({
    schema: modules["t.ddl"].default,
    rulesets: [modules["t.ruleset"].all],
    logger: { error() {} },
  });
  const page = await visit((await db.inspect()).url);
  await page.getByRole("combobox").selectOption("all.r299");
  await soon(() => page.locator(".canvas [aria-current] .title").textContent()).toBe("all.r299");
  expect(await page.locator(".canvas .edge").count()).toBe(40);
});

test("formulas are in the graph, and a total is explained by its line", async () => {
  const app = await start(SCHEMA, credit("low: when(product, stock < 5) {}"), { logger: { info() {} } });
  const { url } = await app.db.inspect();
  const { kim, line } = seed(app);
  app.db.transaction(() => (line.quantity = 3));

  const page = await visit(`${url}#rules?rule=2`);
  await soon(() => page.locator(".canvas .fires text").allTextContents()).toContain(
    "recomputes: line.amount",
  );
  await soon(textOf(page, ".facts")).toMatch(/Inputs\s+purchase.lines, line.amount/);
  expect(await page.locator(".canvas .cycle").count()).toBe(0);

  await page.goto(`${url}#tables?table=customer&why=${kim.rowId}&field=balance`);
  await soon(textOf(page, ".causes li > p")).toMatch(
    /customer.balance computed[^]*line.amount computed[^]*application wrote/,
  );
  expect(await textOf(page, ".grid thead")()).toContain("int32 derived");
});
