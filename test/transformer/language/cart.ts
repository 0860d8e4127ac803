import { expect, test } from "vitest";
import { start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";

export const CART = `
table employee (name string, bonus int32, go int32, dept references dept,
                manager references employee, reports references employee[])
table dept    (budget int32, staff references employee[])
table cart    (total int32, go int32, tags string[], scores int32[], flags bool[], big int64[], extra int32[] optional,
               lines references line[], coupon references coupon)
table line    (price int32, go int32, marks int32[], cart references cart, product references product)
table product (cost int32, sku string optional, lines references line[])
table coupon  (off int32, code string optional, cart references cart, issuer references issuer)
table issuer  (email string, coupons references coupon[])
table wallet  (cash int32, carts references cart[])
index by_cost on product(cost)`;

export type Anchor = "cart" | "line" | "employee";
export type Case = [body: string, logs: string];

/** Gives the cart a coupon for 5 with the code "X", which has no issuer. */
export const COUPON = 'cart.coupon = coupon.insert({ off: 5, code: "X" });';

const HELPERS = `const shout = (text: string) => text.toUpperCase();
const double = (numbers: readonly number[]) => numbers.map((n) => n * 2);
void shout; void double;\n`;

const ruleset = (anchor: Anchor, body: string, name = "r") =>
  `ruleset ${name} {\n  on_update(${anchor}.go) {\n${body}\n  }\n}\n`;

/**
 * The cart has no coupon, and lines at 10 (with a product that costs 7) and 20 (with none). The line that fires is
 * in no cart. Bob fires: he reports to Cy, who reports to Di, who reports to Ed. Al reports to Bob.
 */
export async function logged(anchor: Anchor, body: string) {
  const { db, Cart, Line, Product, Employee, Dept, lines, errors } = await start(
    CART,
    HELPERS + ruleset(anchor, body),
  );
  const rows = db.transaction(() => {
    const cart = Cart.insert({ scores: [3, 0, 2], flags: [true, false, true], big: [4, 5] });
    Line.insert({ price: 10, marks: [1, 2], cart, product: Product.insert({ cost: 7, sku: "p" }) });
    Line.insert({ price: 20, marks: [9], cart });
    let manager = null;
    const [, , , employee] = ["Ed", "Di", "Cy", "Bob", "Al"].map(
      (name, budget) => (manager = Employee.insert({ name, manager, dept: Dept.insert({ budget }) })),
    );
    return { cart, employee, line: Line.insert({ price: 99 }) };
  });
  db.transaction(() => rows[anchor].go++);
  await db.idle();
  expect(errors).toEqual([]);
  return lines.join("|");
}

export function typeErrorsOf(anchor: Anchor, bodies: string[]) {
  const rules = bodies.map((body, i) => ruleset(anchor, body, `r${i}`)).join("");
  const text = `import "./app.ddl";\ndeclare function log(...values: unknown[]): void;\n${HELPERS}${rules}`;
  return typeErrors({ "app.ddl": CART, "app.ruleset": text }, { noUnusedLocals: true });
}

/** Each body logs what it should, and is well typed. */
export function testCases(anchor: Anchor, cases: Case[]) {
  test.each(cases)("%s", async (body, logs) => expect(await logged(anchor, body)).toBe(logs));
  test("all of these are well typed", () => {
    const bodies = cases.map(([body]) => body);
    expect(typeErrorsOf(anchor, bodies)).toEqual([]);
  });
}
