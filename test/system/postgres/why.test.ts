import { expect, test } from "vitest";
import { credit, SCHEMA } from "../../runtime/formulas/orders.js";
import { start } from "../../support/database.js";
import { cluster } from "./support.js";

test("commits of one batch each keep their own causes, and a refused one is in the trace", async () => {
  const rules = credit(`cap: before_commit on_update(line.quantity) { if (quantity === 7) quantity = 5; }
    low: when(product, stock < 15) { price = 12; }`);
  const { db, Customer, Purchase, Product, Line } = await start(SCHEMA, rules, {
    path: cluster.newDatabase(),
    trace: true,
  });
  const [a, b] = await db.commit(() => {
    const customer = Customer.insert({ credit_limit: 100 });
    const lineOfNewProduct = () =>
      Line.insert({
        purchase: Purchase.insert({ customer }),
        product: Product.insert({ price: 10, received: 18 }),
      });
    return [lineOfNewProduct(), lineOfNewProduct()];
  });
  await Promise.all([db.commit(() => (a.quantity = 1)), db.commit(() => (b.quantity = 7))]);
  await db.idle();
  const makers = (row: unknown, field: string) => db.why(row, field).map(({ rule }: any) => rule);
  expect(makers(a.purchase, "total")).toEqual(["purchase.total", "line.amount", undefined]);
  expect(makers(b.product, "price")).toEqual(["low", "product.stock", "cap", undefined]);

  await expect(db.commit(() => (a.quantity = 9))).rejects.toMatchObject({ code: "check_failed" });
  expect(db.trace().at(-1)).toMatchObject({ outcome: "failed", error: { code: "check_failed" } });
});
