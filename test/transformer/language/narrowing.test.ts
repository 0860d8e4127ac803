import { describe, expect, test } from "vitest";
import { CART, COUPON, testCases, typeErrorsOf } from "./cart.js";
import { mistakes } from "./shop.js";

const FAIL = "function fail(): never { throw new Error(); }";
const ASSERT = "function check(holds: unknown): asserts holds { void holds; }";

describe("a field behind a to-one step is narrowed as a property would be", () =>
  testCases(
    "cart",
    [
      ["if (coupon.code === null) return; log(shout(coupon.code));", "X"],
      ["if (!code) throw new Error(); log(shout(code), { code }.code.length, code=='X');", "X 1 true"],
      ["if (coupon.code == null || coupon.off > 9) return; log(sum(price * coupon.code.length));", "30"],
      ["if (coupon.code !== null) log(sum(price * coupon.code.length));", "30"],
      [
        "log(coupon.code ? sum(price * coupon.code.length) : 0, code !== null && some(price > code.length));",
        "30 true",
      ],
      ['if (typeof coupon.code !== "string") return; for (line) log(shout(coupon.code));', "X|X"],
      ["if (coupon?.code) log(shout(coupon.code));", "X"],
      ["if (cart.coupon?.code == null) return; const text = shout(coupon.code); log(text);", "X"],
      ['coupon.code ??= "y"; log(shout(coupon.code));', "X"],
      ['if (coupon.code === null) coupon.code = "y"; coupon.code = shout(coupon.code); log(code);', "X"],
      ["for (line) { if (product.sku === null) continue; log(shout(product.sku)); }", "P"],
      ["if (coupon.cart === null) return; log(coupon.cart.total);", "0"],
      [`${FAIL} if (coupon.code === null) fail(); log(shout(coupon.code));`, "X"],
      [`${ASSERT} check(coupon.code !== null); log(shout(coupon.code));`, "X"],
      ["if (coupon.code === null) return; coupon.code = null; log(coupon.code === null);", "true"],
    ].map(([body, logs]) => [`${COUPON} ${body}`, logs]),
  ));

test("a long condition is not nesting", () => {
  const body = `if (${Array(3000).fill("coupon.code").join(" && ")}) log(1);`;
  expect(mistakes(`ruleset r { on_update(cart.go) { ${body} } }`, CART)).toEqual([]);
});

test("it stays nullable wherever it may be null", () => {
  const bodies = [
    "if (coupon.code === null) log(1); log(shout(coupon.code));",
    "if (coupon.code === null && total > 0) return; log(shout(coupon.code));",
    // With no issuer the test is skipped, though there is a coupon.
    'if (coupon.code === null || issuer.email === "") return; log(shout(coupon.code));',
    "if (coupon.code === null) return; coupon.code = total > 0 ? null : 'a'; log(shout(coupon.code));",
    "if (coupon.code === null) return; cart.coupon = coupon.insert(); log(shout(coupon.code));",
    "if (coupon.code === null) return; for (line) { log(shout(coupon.code)); coupon.code = null; }",
    "if (coupon.code === null) return; after_commit(() => shout(coupon.code));",
    "if (product.sku === null) continue; log(shout(product.sku));",
    "if (coupon?.code !== undefined) log(shout(coupon.code));",
  ];
  expect(typeErrorsOf("cart", bodies).map((error) => error.split(":")[0])).toEqual(
    bodies.map(() => "TS2345"),
  );
});
