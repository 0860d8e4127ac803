import { createCollection, createLiveQueryCollection, multiply, sum } from "@tanstack/db";
import { times } from "../workload.js";
import { checksum, CREDIT_LIMIT, LINES, orderOf, priceOf } from "./workload.js";

/**
 * Each line carries its customer, which spares the queries a join. Writes go through the collection's sync interface,
 * which spares them the optimistic state of `update`.
 */
export async function start(perCustomer) {
  const lineOf = (id, quantity) => ({
    id,
    quantity,
    price: priceOf(id),
    order: orderOf(id),
    customer: Math.floor(orderOf(id) / perCustomer),
  });
  let source;
  const write = (type, rows) => {
    source.begin();
    for (const value of rows) source.write({ type, value });
    source.commit();
  };
  const lines = createCollection({
    getKey: ({ id }) => id,
    startSync: true,
    sync: {
      rowUpdateMode: "full",
      sync(given) {
        source = given;
        write(
          "insert",
          times(LINES, (id) => lineOf(id, 1)),
        );
        source.markReady();
      },
    },
  });
  const totals = createLiveQueryCollection((q) =>
    q
      .from({ line: lines })
      .groupBy(({ line }) => [line.order, line.customer])
      .select(({ line }) => ({
        order: line.order,
        customer: line.customer,
        total: sum(multiply(line.quantity, line.price)),
      })),
  );
  const balances = createLiveQueryCollection((q) =>
    q
      .from({ order: totals })
      .groupBy(({ order }) => order.customer)
      .select(({ order }) => ({ customer: order.customer, balance: sum(order.total) })),
  );
  let isOverLimit = false;
  await balances.preload();
  balances.subscribeChanges(
    (changes) => (isOverLimit = changes.some(({ value }) => value.balance > CREDIT_LIMIT)),
  );
  const column = (rows, key, name) =>
    rows.toArray.toSorted((a, b) => a[key] - b[key]).map((row) => row[name]);
  return {
    set(id, quantity) {
      const before = lines.get(id).quantity;
      write("update", [lineOf(id, quantity)]);
      if (!isOverLimit) return;
      write("update", [lineOf(id, before)]);
      throw new Error("Over the limit");
    },
    state: () => checksum(column(totals, "order", "total"), column(balances, "customer", "balance")),
  };
}
