export const FILES = {
  "shop.ddl": `table shop (name string, shelves references shelf[], owner references owner)
table owner (email string, shop references shop)
table shelf (height int32, shop references shop, items references item[])
table item (
  name string,
  -- In <cents>.
  price int32,
  shelf references shelf
)
index by_price on item(price)
`,
  "shop.ruleset": `import "./shop.ddl";

const LIMIT = 10;

ruleset pricing {
  cap: on_update(item.price) {
    if (price > LIMIT) console.log({ price }, owner.email);
  }

  on_insert(shop) {
    item.price += 1;
    for (S:shelf) item.insert({ price: S.height, shelf: S });
    if (/shop.name === "") console.log(shop.name);
    const cheap = item.insert(price: 1);
    cheap.price++;
  }
}
`,
  "main.ts": `import { Item } from "./shop.ddl";
import { pricing } from "./shop.ruleset";

const price = 2;
const item = Item.insert({ price });
console.log(item.price, Item.expr.price, pricing.name);
`,
};
