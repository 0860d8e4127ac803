import { openApp } from "../../load.js";
import { times } from "../workload.js";
import { checksum, CREDIT_LIMIT, LINES, orderOf, ORDERS, priceOf } from "./workload.js";

export async function start(perCustomer, app = "orders") {
  const { db, Customer, Purchase, Line } = await openApp(app);
  const [customers, orders, lines] = db.transaction(() => {
    const customers = times(ORDERS / perCustomer, () => Customer.insert({ credit_limit: CREDIT_LIMIT }));
    const orders = times(ORDERS, (i) =>
      Purchase.insert({ customer: customers[Math.floor(i / perCustomer)] }),
    );
    return [
      customers,
      orders,
      times(LINES, (i) => Line.insert({ quantity: 1, price: priceOf(i), purchase: orders[orderOf(i)] })),
    ];
  });
  return {
    set: (line, quantity) => db.transaction(() => (lines[line].quantity = quantity)),
    state: () =>
      checksum(
        orders.map(({ total }) => total),
        customers.map(({ balance }) => balance),
      ),
  };
}
