import { once } from "node:events";
import { beforeAll, expect, test } from "vitest";
import type { Project } from "../../support/project.js";
import { builtSamples } from "./support.js";

let project: Project;
beforeAll(() => void (project = builtSamples("orders")));

test("what the walk-through prints", async () => {
  const { status, output } = await project.node("orders/main.js");
  expect(status, output).toBe(0);
  await expect(output).toMatchFileSnapshot("output/orders.txt");
});

/** Starts the service as a process, which is reached over loopback. */
async function startServer() {
  const { child, next } = project.start("orders/server.js", "--data", "data", "--port", "0");
  const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(await next(/Listening on .*\n/))!;
  async function send(method: string, path: string, body?: unknown, type = "application/json") {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const response = await fetch(origin + path, { method, body: text, headers: { "content-type": type } });
    return { code: response.status, ...JSON.parse((await response.text()) || "{}") };
  }
  return { child, send };
}

test("the service takes orders, refuses what it must, pages, and has lost nothing after a crash", async () => {
  let { child, send } = await startServer();
  const kim = await send("POST", "/customers", { name: "Kim", notes: { floor: 2 } });
  expect(kim).toMatchObject({ code: 201, credit_limit: 100, balance: 0, notes: { floor: 2 } });
  const lamp = await send("PUT", "/products", { name: "lamp", price: 5, received: 20 });
  expect(await send("PUT", "/products", { name: "lamp", price: 19.99 })).toMatchObject({
    rowId: lamp.rowId,
    price: 19.99,
    stock: 20,
  });
  const purchase = await send("POST", "/purchases", { customer: kim.rowId });
  expect(Date.now() - Date.parse(purchase.placed_at)).toBeLessThan(600_000);
  const sell = (quantity: number) =>
    send("POST", "/lines", { purchase: purchase.rowId, product: lamp.rowId, quantity, price: 0 });
  expect(await sell(3)).toMatchObject({ code: 201, amount: 59.97, purchase: { total: 59.97 } });

  // A refused sale
  expect(await sell(30)).toMatchObject({
    code: 409,
    violations: [{ message: "Kim is over the limit" }, { message: "there are too few lamps" }],
  });
  const race = await Promise.all([2, 2, 2].map(sell));
  expect(race.map(({ code }) => code).sort()).toEqual([201, 409, 409]);

  // Bad requests
  const invalid = await send("POST", "/lines", { quantity: -1, purchase: lamp.rowId, colour: "red" });
  expect([invalid.code, ...invalid.issues.map(({ path }: any) => path[0])]).toEqual([
    400,
    "quantity",
    "purchase",
    "colour",
    "product",
  ]);
  const own = `/purchases/${purchase.rowId}`;
  const refusals = [
    [400, "POST", "/customers", "{"],
    [400, "POST", "/customers", `{"name":"x","notes":${"[".repeat(40_000)}${"]".repeat(40_000)}}`],
    [400, "POST", "/customers", '{"__proto__":{"name":"x"}}'],
    [409, "PUT", "/products", { name: "lamp", price: -1 }],
    [400, "PATCH", own, { status: "shiped" }],
    [400, "PATCH", own, { customer: null }],
    [415, "PATCH", own, { status: "shipped" }, "text/plain"],
    [400, "GET", "/purchases?after=nonsense"],
    [400, "GET", "/purchases?size=1000"],
    [400, "GET", "/purchases?status=lost"],
    [404, "GET", `/purchases/${kim.rowId}`],
    [404, "DELETE", "/purchases/first"],
    [413, "POST", "/customers", { name: "x".repeat(100_000) }],
  ] as [number, string, string][];
  for (const [code, ...request] of refusals)
    expect(await send(...request), request[1]).toMatchObject({ code, error: expect.any(String) });

  // Paging goes on across a crash, and while rows come.
  const place = (day: number) =>
    send("POST", "/purchases", {
      customer: kim.rowId,
      status: "shipped",
      placed_at: `2020-01-0${day}T12:00:00+01:00`,
    });
  for (const day of [2, 5, 1, 4, 3]) await place(day);
  const days = ({ rows }: any) => rows.map(({ placed_at }: any) => Number(placed_at[9]));
  const first = await send("GET", "/purchases?status=shipped&size=3");
  await place(6);
  child.kill("SIGKILL");
  await once(child, "exit");
  ({ child, send } = await startServer());
  const second = await send("GET", `/purchases?status=shipped&size=3&after=${first.next}`);
  expect([days(first), days(second), second.next]).toEqual([[5, 4, 3], [2, 1], undefined]);
  expect((await send("GET", "/purchases")).rows).toHaveLength(7);

  expect(await send("GET", own)).toMatchObject({
    total: 99.95,
    customer: { balance: 99.95 },
    lines: [{ quantity: 3, product: { stock: 15 } }, { quantity: 2 }],
  });
  expect(await send("PATCH", own, { status: "shipped" })).toMatchObject({
    code: 200,
    customer: { balance: 0 },
  });
  expect([(await send("DELETE", own)).code, (await send("GET", own)).code]).toEqual([204, 404]);
  expect(await send("PUT", "/products", { name: "lamp", price: 1 })).toMatchObject({ stock: 20 });

  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([0, null]);
});
