import { expect } from "vitest";
import type { Diagnostic, Fix } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import { translate } from "../../../transformer/translate.js";
import { start } from "../../support/database.js";

export const SCHEMA = `
table employee (name string, bonus int32, manager references employee, reports references employee[])
table cart (go bool, total int32, tags string[], scores int32[], ml float, mls float[], big uint64,
            lines references line[], fees references fee[], coupon references coupon)
table line (price int32, rebate int32 optional, cart references cart, product references product)
table product (weight int32)
table fee (amount int32, cart references cart)
table coupon (off int32, code string optional, cart references cart)`;

const PRELUDE = `import "./app.ddl";
declare function log(...values: unknown[]): void;
declare const yes: boolean, no: boolean;
`;

/** Text that starts with a header is a whole rule. Any other is the body of one that fires for a cart. */
export const rulesetOf = (text: string, name = "r") =>
  `ruleset ${name} {\n${/^(?:on_|derive |check\(|\w+: when)/.test(text) ? text : `on_update(cart.go) {\n${text}\n}`}\n}\n`;

export const fileOf = (...texts: string[]) =>
  PRELUDE + texts.map((text, i) => rulesetOf(text, `r${i}`)).join("");

export function diagnose(text: string): { source: string; diagnostics: readonly Diagnostic[] } {
  const source = fileOf(text);
  return { source, diagnostics: translate("/app.ruleset", source, () => SCHEMA).diagnostics };
}

/** Each diagnostic as its code and the text that it points at. */
export function found(text: string): string[] {
  const { source, diagnostics } = diagnose(text);
  return diagnostics.map(({ code, span }) => `${code} ${source.slice(span.start, span.end)}`);
}

/** The rule after each quick fix of its first diagnostic. */
export function fixed(text: string): string[] {
  const { source, diagnostics } = diagnose(text);
  const offset = source.lastIndexOf(text);
  const apply = ({ span, text: replacement }: Fix) =>
    text.slice(0, span.start - offset) + replacement + text.slice(span.end - offset);
  expect(diagnostics).not.toEqual([]);
  return diagnostics[0].fixes.map(apply);
}

/**
 * Runs a rule, and gives what it logs or throws, with `|` in between.
 *
 * The cart has lines at 10 and 20, of which only the first has a product, and no fees, tags or coupon. Ann reports to
 * Bob and Bob to Cy. The rule is fired by a change of the cart's `go`, the first line's price, or Ann's name.
 */
export async function run(text: string): Promise<string> {
  const globals = { yes: true, no: false };
  const { db, Cart, Line, Product, Employee, lines, errors } = await start(
    SCHEMA,
    rulesetOf(text),
    {},
    globals,
  );
  const { cart, line, ann } = db.transaction(() => {
    const cart = Cart.insert({ scores: [3, 1, 2], ml: 2.7, mls: [2.7] });
    const line = Line.insert({ price: 9, cart, product: Product.insert({ weight: 4 }) });
    Line.insert({ price: 20, cart });
    const bob = Employee.insert({ name: "Bob", manager: Employee.insert({ name: "Cy" }) });
    return { cart, line, ann: Employee.insert({ manager: bob }) };
  });
  db.transaction(() => {
    cart.go = true;
    line.price = 10;
    ann.name = "Ann";
  });
  await db.idle();
  const thrown = errors.map(
    ({ code, name, message }: any) => `threw ${code ?? (name === "Error" ? message : name)}`,
  );
  return [...lines, ...thrown].join("|");
}
