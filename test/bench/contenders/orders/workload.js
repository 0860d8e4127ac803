// Order entry: a line's quantity changes. Its amount, its order's total and its customer's balance follow, and the
// balance is tested against the credit limit. Line i is in order i / 5, and order j belongs to customer j / perCustomer.

export const ORDERS = 10_000;
export const LINES_PER_ORDER = 5;
export const LINES = ORDERS * LINES_PER_ORDER;
export const CREDIT_LIMIT = 1e9;

export const priceOf = (line) => 1 + ((line * 7) % 100);
export const orderOf = (line) => Math.floor(line / LINES_PER_ORDER);

/** One number that depends on every total and balance, and on their order. */
export function checksum(totals, balances) {
  return [...totals, ...balances].reduce((hash, value) => (hash * 31 + value) % 1_000_000_007, 0);
}
