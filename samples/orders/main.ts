import { open, RulewrightError, TestClock } from "rulewright";
import schema, { Customer, Line, Product, Purchase } from "./orders.ddl";
import { credit } from "./orders.ruleset";

const clock = new TestClock(0);
const db = await open({ schema, rulesets: [credit], clock });

const { kim, lee, lamp, first, second } = db.transaction(() => {
  const kim = Customer.insert({ name: "Kim", credit_limit: 200 });
  const lee = Customer.insert({ name: "Lee", credit_limit: 500 });
  const lamp = Product.insert({ name: "lamp", price: 20, received: 12 });
  return {
    kim,
    lee,
    lamp,
    first: Purchase.insert({ customer: kim }),
    second: Purchase.insert({ customer: lee }),
  };
});

function attempt(title: string, work: () => unknown): void {
  console.log(`> ${title}`);
  try {
    db.transaction(work);
  } catch (error) {
    if (!(error instanceof RulewrightError) || !error.violations) throw error;
    for (const { rule, message } of error.violations) console.log(`  refused by ${rule}: ${message}`);
  }
  console.log(`  Kim owes ${kim.balance}, Lee owes ${lee.balance}, ${lamp.stock} lamps in stock`);
}

const line = db.transaction(() => Line.insert({ purchase: first, product: lamp, quantity: 2 }));
attempt("Kim takes 8 lamps instead of 2", () => (line.quantity = 8));
attempt("Kim asks for 13", () => (line.quantity = 13));
attempt("10 lamps arrive, and their price goes up", () => lamp.update({ received: 22, price: 25 }));
attempt("Kim adds a lamp at the new price", () =>
  Line.insert({ purchase: first, product: lamp, quantity: 1 }),
);
attempt("The 8 lamps move to Lee's purchase", () => (line.purchase = second));
attempt("Kim's purchase is shipped", () => (first.status = "shipped"));

console.log("> Half an hour passes");
clock.advance(30 * 60_000);
attempt("Lee cancels the lamps", () => line.remove());
await db.close();
