import { describe, expect, test } from "vitest";
import { CART, COUPON, testCases, typeErrorsOf } from "./cart.js";
import { mistakes } from "./shop.js";

describe("from a cart with no coupon", () =>
  testCases("cart", [
    ["total = sum(line.price) - (coupon?.off ?? 0); log(total);", "30"],
    [`${COUPON} total = sum(line.price) - (coupon?.off ?? 0); log(total);`, "25"],
    ["const both = { total, off: coupon?.off }; log(both.total, both.off === undefined);", "0 true"],
    ['log(coupon?.["off"] ?? "a", (coupon)?.off ?? "b", cart?.total);', "a b 0"],
    ['if (coupon?.off === 5) log("five"); else log("other");', "other"],
    ['switch (coupon?.off) { case undefined: log("none"); }', "none"],
    ["let n = 0; while ((coupon?.off ?? 2) > n) n++; log(n);", "2"],
    ["for (const c of coupon?.code ?? 'ab') log(c);", "a|b"],
    ["const f = (n = coupon?.off ?? 1) => n + (coupon?.off ?? 2); log(f());", "3"],
    ["coupon?.remove(); coupon?.update({ off: 1 }); log(1);", "1"],
    ["coupon?.issuer.connect(issuer.insert()); log(count(/issuer));", "0"],
    [`${COUPON} coupon?.issuer .connect(issuer.insert()); log(count(/issuer), count(issuer));`, "1 1"],
    // Several steps
    [
      'log(issuer?.email ?? "a", coupon?.issuer?.email ?? "b", coupon?.issuer->issuer.email ?? "c");',
      "a b c",
    ],
    [`${COUPON} log(issuer?.email ?? "a", coupon?.issuer->issuer.email ?? "c");`, "a c"],
    ['log(coupon->issuer?.email ?? "skipped, since the first step is plain");', ""],
    ['log(wallet?.cash ?? "a"); wallet.insert({ cash: 3 }).carts.connect(cart); log(wallet?.cash);', "a|3"],
    ["log(price, product?.cost ?? 0);", "10 7|20 0"],
    ["log(product?.cost, product.sku);", "7 p"],
    ["log(coupon?.off, coupon.code);", ""],
    // Aggregates
    ["log(sum(price - (product?.cost ?? 1)), sum(product?.cost), avg(product?.cost));", "22 7 7"],
    ["log(count(product?.cost), collect(product?.cost).length, every(product?.cost));", "1 2 false"],
    ["log(sum(price * (coupon?.off ?? 1)), count(coupon?.off), max(coupon?.off) ?? 'none');", "30 0 none"],
    // Heads and tags
    ["if (product?.cost === undefined) log(price); else log(product.cost);", "7|20"],
    ["if (product?.cost !== 1) log(product?.sku ?? '-');", "p|-"],
    [`if (coupon?.off === undefined) { ${COUPON} coupon.off++; log(off); }`, "6"],
    ["if (P:product?.cost) log(P.sku); else log(P === null);", "p|true"],
    ["if (P:product?.cost !== 1) log(count(P.lines), sum(P->line.price));", "1 10|0 0"],
    ["if (C:coupon?.off !== 1) { log(C?.code ?? 'none'); log(C->issuer.email); }", "none"],
    ["const off = (C:coupon?.off ?? 1) + (C?.off ?? 2); log(off);", "3"],
    ["if (coupon->I:issuer?.email) log(I.email); else log('a'); nomatch log('b');", "b"],
    ["for (L:line) log(L->product?.cost ?? 0);", "7|0"],
    ["for (line) if (/P:product.cost === line->product?.cost) log(P.sku);", "p"],
    // After a field or a link as a property, `?.` is TypeScript's own.
    ["log(cart.coupon?.off ?? 'a'); log(coupon.code?.length ?? 'skipped');", "a"],
    ["log(collect(line.product?.lines).length, collect(line.cart?.coupon).length);", "2 2"],
  ]));

describe("from a line in no cart", () =>
  testCases("line", [
    ["log(coupon?.off ?? 'a', cart?.coupon?.off ?? 'b', issuer?.email ?? 'c');", "a b c"],
    ["log(count(cart?.lines), sum(cart?.lines->line.price), sum(cart?.scores));", "0 0 0"],
    ["for (cart?.lines) log(price); nomatch log('none');", "none"],
    ["for (cart?.coupon) log(off); nomatch log('none');", "none"],
    ["log(cart.coupon?.off ?? 'skipped');", ""],
  ]));

describe("over a self link", () =>
  testCases("employee", [
    [
      "log(manager?.name, manager?.manager?.name, manager?.manager?.manager?.manager?.name ?? '-');",
      "Cy Di -",
    ],
    ["if (manager?.bonus === 0) log(name, manager.name, manager?.name);", "Bob Cy Cy"],
    ["manager.disconnect(); if (manager?.bonus === 0) log('a'); else log(name);", "Bob"],
    ["log(count(manager?.reports), collect(manager?.reports->employee.name));", "1 Bob"],
  ]));

test("the value is typed as TypeScript would type it", () => {
  const errors = typeErrorsOf("cart", [
    "const off: number = coupon?.off; log(off);",
    "log(coupon?.issuer.email);",
    "if (C:coupon?.off !== 1) log(C.code);",
    "if (coupon?.code) log(shout(coupon?.code));",
  ]);
  expect(errors.map((error) => error.split(":")[0])).toEqual(["TS2322", "TS18047", "TS18047"]);
});

test.each([
  ["log(line?.price);", "73307 line"],
  ["log(/coupon?.off);", "73307 /coupon"],
  ["log(cart.lines->line?.price);", "73307 cart.lines->line"],
  ["coupon?.off = 1;", "73320 coupon?.off"],
  ["cart?.scores[0]++;", "73320 cart?.scores"],
])("%s is refused", (body, expected) => {
  expect(mistakes(`ruleset r { on_update(cart.go) { ${body} } }`, CART)).toEqual([expected]);
});
