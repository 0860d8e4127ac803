import { createHash } from "node:crypto";
import { type OutgoingHttpHeaders, request } from "node:http";
import { expect, test } from "vitest";
import { addressOf, inspected } from "./support.js";

/** `fetch` would not send another Host. */
function statusOf(url: string, headers: OutgoingHttpHeaders = {}, method = "GET") {
  return new Promise((resolve, reject) => {
    request(url, { headers, method }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });
}

test("it logs an address on loopback, with a token of its own", async () => {
  const { db, url, logged } = await inspected();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  expect(logged).toEqual([`Rulewright inspector: ${url}`]);
  const second = new URL((await db.inspect()).url);
  expect(await statusOf(second.href)).toBe(200);
  expect(await statusOf(second.origin + new URL(url).search)).toBe(403);
});

test("the page and the data both need the token", async () => {
  const { url } = await inspected();
  for (const address of [url, addressOf(url, "status")]) {
    expect(await statusOf(address)).toBe(200);
    for (const token of ["", "token=", `token=${"x".repeat(32)}`, `token=${"é".repeat(32)}`]) {
      expect(await statusOf(address.replace(/token=[\w-]+/, token))).toBe(403);
    }
  }
});

test("it answers only its own host and origin, and only reads", async () => {
  const { url } = await inspected();
  const { port, origin } = new URL(url);
  expect(await statusOf(url, { host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
  expect(await statusOf(url, { origin })).toBe(200);
  for (const host of [`example.test:${port}`, `localhost.example.test:${port}`, "127.0.0.1"]) {
    expect(await statusOf(url, { host })).toBe(403);
  }
  for (const other of ["http://example.test", "null", "http://127.0.0.1"]) {
    expect(await statusOf(url, { origin: other })).toBe(403);
  }
  for (const method of ["POST", "PUT", "DELETE", "OPTIONS"])
    expect(await statusOf(url, {}, method)).toBe(405);
});

test("the policy admits the page's own script and style, and no others", async () => {
  const response = await fetch((await inspected()).url);
  const [policy, page] = [response.headers.get("content-security-policy"), await response.text()];
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/unsafe|\*|http/);
  for (const tag of ["script", "style"]) {
    const [, text] = new RegExp(`<${tag}[^>]*>(.*?)</${tag}>`, "s").exec(page)!;
    expect(policy).toContain(`${tag}-src 'sha256-${createHash("sha256").update(text).digest("base64")}';`);
  }
  expect(response.headers.get("referrer-policy")).toBe("no-referrer");
});

test.each([
  ["rows", {}, "400 The parameter table must be given."],
  ["rows", { table: "__proto__" }, "404 There is no table __proto__."],
  ["rows", { table: "item", offset: -1 }, "400 The parameter offset must be a whole number."],
  ["rows", { table: "item", row: 0 }, "404 item has no row 0."],
  ["rows", { table: "item", row: 1 }, "404 item has no row 1."],
  ["rows", { table: "item", row: 3, link: "shelf" }, "404 item has no to-many link shelf."],
  ["why", { table: "item", row: 3, field: "$table" }, "404 item has no field or link $table."],
  ["cascades", { only: "some" }, "400 The parameter only must be fired or failed."],
  ["cascade", { entry: 99 }, "404 The trace no longer has entry 99."],
  ["source", { rule: 99 }, "404 There is no rule number 99."],
  ["constructor", {}, "404 There is no such page."],
])("a bad question for %s is refused: %j", async (name, query, message) => {
  await expect((await inspected()).ask(name as "rows", query)).rejects.toThrow(message);
});

test("a port can be chosen, and a bad or busy one is an error", async () => {
  const { db, inspector } = await inspected();
  const port = Number(new URL(inspector.url).port);
  await expect(db.inspect({ port })).rejects.toMatchObject({
    code: "invalid_argument",
    message: /it is in use/,
  });
  for (const bad of [-1, 65_536, 1.5, "80"]) {
    await expect(db.inspect({ port: bad as number })).rejects.toThrow("takes a port from 0 to 65535");
  }
  await inspector.close();
  expect(new URL((await db.inspect({ port })).url).port).toBe(String(port));
});

test("closing the database closes it, although a connection is open", async () => {
  const { db, url, ask } = await inspected();
  await ask("status");
  await db.close();
  await expect(fetch(url)).rejects.toThrow("fetch failed");
  await expect(db.inspect()).rejects.toMatchObject({ code: "database_closed" });
});
