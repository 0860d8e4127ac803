import { computed, signal } from "alien-signals";
import { times } from "../workload.js";
import { checksum, CREDIT_LIMIT, LINES, LINES_PER_ORDER, orderOf, priceOf } from "./workload.js";

export function start(perCustomer) {
  const sums = (parts, each) =>
    times(parts.length / each, (i) => {
      const own = parts.slice(i * each, (i + 1) * each);
      return computed(() => own.reduce((sum, part) => sum + part(), 0));
    });
  const quantities = times(LINES, () => signal(1));
  const prices = times(LINES, (i) => signal(priceOf(i)));
  const totals = sums(
    times(LINES, (i) => computed(() => quantities[i]() * prices[i]())),
    LINES_PER_ORDER,
  );
  const balances = sums(totals, perCustomer);
  return {
    set(line, quantity) {
      const before = quantities[line]();
      quantities[line](quantity);
      if (balances[Math.floor(orderOf(line) / perCustomer)]() <= CREDIT_LIMIT) return;
      quantities[line](before);
      throw new Error("Over the limit");
    },
    state: () =>
      checksum(
        totals.map((total) => total()),
        balances.map((balance) => balance()),
      ),
  };
}
