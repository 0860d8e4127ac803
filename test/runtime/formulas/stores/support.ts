import { expect } from "vitest";
import { importCsv, openStore, readExisting } from "../../../../runtime/admin/index.js";
import { version } from "../../history/support.js";

export const SHOP = `
table product (name string, received int32, stock int32 derived, sales references sale[])
table sale (quantity int32, product references product)`;
export const STOCK = "derive product.stock = received - sum(sale.quantity);";
export const IN_STOCK = "in_stock: check(product, stock >= 0);";

/** A program with the formula in the ruleset `stock`, unless `rules` has its own. */
export function shop(rules = "", options = {}) {
  return version(SHOP, `${rules.includes("derive ") ? "" : `ruleset stock { ${STOCK} }`}\n${rules}`, options);
}

export const addProduct = ({ Product }: any) => Product.insert({ name: "nut", received: 5 });
export const sell =
  (quantity: number) =>
  ({ Product, Sale }: any) =>
    Sale.insert({ quantity, product: Product.list().first() });

export const noProgress = () => () => {};
export const toolsFor = (path: string) => openStore(path, noProgress);
export const contentsOf = (path: string) => readExisting(toolsFor(path));

export function addCsv(path: string, table: string, text: string) {
  return importCsv(
    toolsFor(path),
    table,
    { name: "rows.csv", text },
    { ignoredColumns: [], onProgress() {} },
  );
}

/** Expects a rejection with this code, and gives the message. */
export async function rejection(code: string, promise: Promise<unknown>): Promise<string> {
  const error: any = await promise.then(
    () => expect.fail(`Expected ${code}, but nothing was thrown`),
    (error) => error,
  );
  expect(error.code, error.message).toBe(code);
  return error.message;
}
