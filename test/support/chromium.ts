import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

/** Opens a page in Chromium, with other origins out of reach. One of ours must not ask them, throw or break its policy. */
export async function visit(url: string, { isOurs = true } = {}): Promise<Page> {
  browser ??= chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const page = await (await browser).newPage({ viewport: { width: 1360, height: 800 } });
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => {
    if (message.type() === "error" && !message.text().startsWith("Failed to load"))
      faults.push(message.text());
  });
  await page.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => (faults.push(`asked for ${route.request().url()}`), route.abort()),
  );
  onTestFinished(async () => {
    await page.close();
    if (isOurs) expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** An expectation that waits for the page to catch up. */
export function soon<T>(read: () => T | Promise<T>) {
  return expect.poll(read, { timeout: 30_000 });
}
