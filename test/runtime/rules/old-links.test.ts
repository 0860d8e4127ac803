import { expect, test } from "vitest";
import { start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";
import { crashCopy, program, scratch } from "../disk/support.js";

const DDL = `table cart (name string, lines references line[], coupon references coupon)
table line (price int32, cart references cart)
table coupon (off int32, cart references cart)`;

const RULES = `ruleset r {
  on_update(line.cart) { log("moved", rule_context.old.cart?.name, cart?.name); }
  on_delete(line) { log("removed", rule_context.old.cart?.name, cart?.name, rule_context.old.price); }
  on_update(cart.coupon) { log(name, rule_context.old.coupon?.off, coupon?.off); }
  on_update(line.price) { log(JSON.stringify(rule_context.old), Object.keys({ ...rule_context.old })); }
}`;

async function shop() {
  const app = await start(DDL, RULES);
  const { db, Cart, Line } = app;
  const [a, b, c] = db.transaction(() => ["a", "b", "c"].map((name) => Cart.insert({ name })));
  return { ...app, a, b, c, line: db.transaction(() => Line.insert({ price: 1, cart: a })) } as any;
}

test("old has the row that a link led to when the transaction began", async () => {
  const { db, b, c, line, lines } = await shop();
  db.transaction(() => ((line.cart = b), (line.cart = c)));
  db.transaction(() => ((line.cart = b), line.remove()));
  expect(lines).toEqual(["moved a c", "removed c b 1"]);
});

test("so it has at both ends of a one-to-one link", async () => {
  const { db, Coupon, a, b, lines } = await shop();
  const coupon = db.transaction(() => (a.coupon = Coupon.insert({ off: 1 })));
  db.transaction(() => {
    for (const off of [2, 3]) a.coupon = Coupon.insert({ off });
    b.coupon = coupon;
  });
  expect(lines).toEqual(["a  1", "a 1 3", "b  1"]);
});

test("a row that is gone by then is null, and the links are not enumerable", async () => {
  const { db, a, b, line, lines } = await shop();
  db.transaction(() => ((line.cart = b), a.remove()));
  db.transaction(() => line.price++);
  expect(lines).toEqual(["moved  b", '{"price":1} price']);
});

test("a stored firing keeps the links, also through a migration", async () => {
  const logged: string[] = [];
  const log = (...parts: unknown[]) => logged.push(parts.join(" "));
  // Slow firings at the front of the queue keep the others waiting until the store has been copied.
  let delay = 5;
  const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
  const rules = `${RULES}\nruleset slow { on_insert(coupon) { pause(); } }`;
  const first = program(DDL, rules, { log, pause });
  const path = scratch();
  const db = await first.open(path, { dispatch: "background" });
  const [a, b] = db.transaction(() => ["a", "b"].map((name) => first.Cart.insert({ name })));
  const [moved, removed] = db.transaction(() => [1, 2].map((price) => first.Line.insert({ price, cart: a })));
  await db.commit(() => {
    for (let n = 0; n < 2000; n++) first.Coupon.insert();
    moved.cart = b;
    removed.update({ cart: b, price: 9 });
    removed.remove();
  });
  const copy = crashCopy(path);
  expect(logged).toEqual([]);
  delay = 0;
  await db.close();
  logged.length = 0;

  const more = `table shop (tills references till[])\ntable till (shop references shop)\n${DDL}`;
  await (await program(more, rules, { log, pause }).open(copy)).idle();
  expect(logged).toEqual(["moved a b", "removed a b 2"]);
});

test("the to-one links are typed, and the to-many ones are absent", () => {
  const rules = `import "./app.ddl";
  ruleset r { on_update(cart) {
    const { old } = rule_context;
    const off: number | undefined = old.coupon?.off;
    void [off, old.coupon.off, old.lines];
  } }`;
  const errors = typeErrors({ "app.ddl": DDL, "app.ruleset": rules });
  expect(errors.map((error) => error.split(":")[0])).toEqual(["TS18047", "TS2339"]);
});
