import { expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";
import { credit, SCHEMA, seed } from "../formulas/orders.js";
import { client } from "./support.js";

test("it shows derived fields, formulas and checks, and what they did", async () => {
  const app = await start(SCHEMA, credit(), { logger: { info() {} } });
  const { db } = app;
  const ask = client((await db.inspect()).url);
  const { purchase, line } = seed(app);
  const { next } = await ask("status");
  db.transaction(() => (line.quantity = 3));
  refusal("check_failed", () => db.transaction(() => (line.quantity = 11)));

  const { rules } = (await ask("overview")).program;
  const position = (name: string) => rules.findIndex(({ rule }) => rule === name);
  const [total, amount, limit] = ["purchase.total", "line.amount", "within_limit"].map(position);
  expect(rules[total]).toMatchObject({
    inputs: [
      ["purchase", "lines"],
      ["line", "amount"],
    ],
    writes: [["purchase", "total"]],
  });
  expect((await ask("rows", { table: "purchase" })).columns).toContainEqual({
    name: "total",
    type: "int32 derived",
  });
  const { causes } = await ask("why", { table: "purchase", row: purchase.rowId, field: "total" });
  expect(causes.map(({ rule }) => rule)).toEqual([total, amount, undefined]);
  expect((await ask("status", { since: next })).fired).toContainEqual({ rule: total, by: amount });
  expect((await ask("cascades", { rule: limit })).cascades).toMatchObject([
    { failures: 1, root: { origin: "application", error: expect.stringContaining("Kim is over the limit") } },
  ]);
  expect((await ask("source", { rule: amount })).text).toMatch(/quantity \* .*price/);
});
