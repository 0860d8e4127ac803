import { times } from "../workload.js";
import { checksum, CREDIT_LIMIT, LINES, orderOf, ORDERS, priceOf } from "./workload.js";

/** Written by hand for this one change, with no transaction: it tests the limit first, and then adds the difference. */
export function start(perCustomer) {
  const customers = times(ORDERS / perCustomer, () => ({ limit: CREDIT_LIMIT, balance: 0 }));
  const orders = times(ORDERS, (i) => ({ total: 0, customer: customers[Math.floor(i / perCustomer)] }));
  const lines = times(LINES, (i) => ({
    quantity: 0,
    price: priceOf(i),
    amount: 0,
    order: orders[orderOf(i)],
  }));
  function set(id, quantity) {
    const line = lines[id];
    const { order } = line;
    const difference = quantity * line.price - line.amount;
    if (order.customer.balance + difference > order.customer.limit) throw new Error("Over the limit");
    line.quantity = quantity;
    line.amount += difference;
    order.total += difference;
    order.customer.balance += difference;
  }
  times(LINES, (i) => set(i, 1));
  return {
    set,
    state: () =>
      checksum(
        orders.map(({ total }) => total),
        customers.map(({ balance }) => balance),
      ),
  };
}
