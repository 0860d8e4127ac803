import { expect } from "vitest";
import { translate } from "../../../transformer/translate.js";
import { start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";

export const SHOP = `
table shop  (name string, is_open bool, scores int32[], cash int64, note string optional,
             shelves references shelf[], owner references owner)
table owner (email string, shop references shop)
table shelf (height int32, total int32, shop references shop, items references item[])
table item  (name string, price int32, shelf references shelf)`;

const STRICTEST = {
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  allowUnusedLabels: false,
  exactOptionalPropertyTypes: true,
};

export const inRule = (body: string, name = "r") =>
  `ruleset ${name} {\n  on_update(shop.is_open) {\n${body}\n  }\n}\n`;

/** Runs a rule on the shop of docs/language.md, and gives what it logs, with `|` between the calls. */
export async function logged(body: string, above = "") {
  const { db, Shop, Shelf, Item, lines, errors } = await start(SHOP, `${above}\n${inRule(body)}`);
  const shop = db.transaction(() => {
    const shop = Shop.insert({ name: "Corner", scores: [1, 2], cash: 7 });
    const [low, middle] = [1, 3, 4].map((height) => Shelf.insert({ height, shop }));
    Item.insert({ name: "pen", price: 10, shelf: low });
    Item.insert({ name: "ink", price: 20, shelf: low });
    Item.insert({ name: "nib", price: 5, shelf: middle });
    return shop;
  });
  db.transaction(() => (shop.is_open = true));
  await db.idle();
  expect(errors).toEqual([]);
  return lines.join("|");
}

export function typeErrorsOf(bodies: string[], options: object = STRICTEST) {
  const rules = bodies.map((body, i) => inRule(body, `r${i}`)).join("");
  const text = `import "./app.ddl";\ndeclare function log(...values: unknown[]): void;\n${rules}`;
  return typeErrors({ "app.ddl": SHOP, "app.ruleset": text }, options);
}

export function translated(rules: string, ddl = SHOP) {
  const source = `import "./app.ddl";\n${rules}`;
  return { source, ...translate("/app.ruleset", source, () => ddl) };
}

/** Each diagnostic as its code and the text that it points at. */
export function mistakes(rules: string, ddl = SHOP) {
  const { source, diagnostics } = translated(rules, ddl);
  return diagnostics.map(({ code, span }) => `${code} ${source.slice(span.start, span.end)}`);
}
