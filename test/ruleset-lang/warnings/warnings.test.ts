import { describe, expect, test } from "vitest";
import { translate } from "../../../transformer/translate.js";
import { typeErrors } from "../../support/type-errors.js";
import { diagnose, fileOf, fixed, found, run, SCHEMA } from "./support.js";

const employee = (body: string) => `on_update(employee.name) { ${body} }`;
const line = (body: string) => `on_update(line.price) { ${body} }`;
const removal = (body: string) => `on_delete(cart) { ${body} }`;

/** For each code: rules with the text that the warning points at, and rules much like them that get none. */
const CASES: Record<number, { warned: [string, string][]; quiet: string[] }> = {
  73701: {
    warned: [
      [employee("if (manager.bonus === 0) bonus = 1;"), "bonus"],
      [employee("if (manager.bonus === 0) log(1); else bonus = 1;"), "bonus"],
      [employee("if (manager.bonus === 0) employee.bonus = 1;"), "employee"],
      [employee("if (manager.bonus === 0) log(count(reports));"), "reports"],
      [employee("for (manager) log({ name });"), "name"],
      [employee("switch (manager.bonus) { case 0: bonus++; }"), "bonus"],
      [line("if (cart->line.price > 15) price = 1;"), "price"],
    ],
    quiet: [
      employee("for (/employee) bonus = 1;"),
      employee("if (/employee.bonus === 0) bonus = 1;"),
      employee("for (reports) bonus = 1;"),
      employee("if (manager.bonus === 0) manager.bonus = 100;"),
      employee("if (manager.bonus < bonus) log(1);"),
      employee("if (M:manager.bonus === 0) bonus = M.bonus;"),
      employee("for (manager) log(1); nomatch bonus = 1;"),
      employee("for (manager) for (manager) log(1);"),
      "on_update(E:employee.name) { if (manager.bonus === 0) E.bonus = 1; }",
      line("if (cart->line.price > 15) line.price = 1;"),
      line("if (cart.total > 15) price = 1;"),
      "for (line) if (line->cart.total > 0) total = 1;",
    ],
  },
  73702: {
    warned: [
      [line("cart.total = sum(line.price);"), "sum(line.price)"],
      [line("log(avg(Math.abs(price) * 2));"), "avg(Math.abs(price) * 2)"],
      [line("log(count(line));"), "count(line)"],
      [line("log(some(price > 1));"), "some(price > 1)"],
      [line("log(max(cart.total));"), "max(cart.total)"],
      ["for (L:line) log(sum(L.price));", "sum(L.price)"],
    ],
    quiet: [
      line("cart.total = sum(cart->line.price);"),
      line("log(count(/line));"),
      "log(count(coupon), some(coupon.off > 1), every(coupon.off > 1));",
      "log(count(tags), max(scores), count(lines.where((l) => l.price > 100)));",
      "for (line) log(sum(line.price));",
      "log(some(coupon?.off === 1), sum(Object.values(cart.toJSON())));",
    ],
  },
  73703: {
    warned: [
      ["total = sum(line.price) - (coupon.off ?? 0);", "coupon.off"],
      ["const n = sum(line.price) - (coupon.off ?? 0); log(n);", "coupon.off"],
      ["const both = { total, off: coupon.off }; log(both);", "coupon.off"],
      ["if (cart.coupon === null || coupon.off > 5) log(1);", "coupon.off"],
      ["if (coupon.off > 5 || yes) log(1);", "coupon.off"],
      ["if (no && coupon.off > 5) log(1); else log(2);", "coupon.off"],
      ["if (!(no && coupon.off > 5)) log(1);", "coupon.off"],
      ["total = no ? coupon.off : 0;", "coupon.off"],
      ["total = cart.coupon ? off : 0;", "off"],
      ["throw new Error(`${coupon.code}`);", "coupon.code"],
      ["if (no) log(0); else if (coupon.off > 1) log(1); else log(2);", "coupon.off"],
      ["if (cart.coupon === null || yes) throw new Error(`${coupon.code}`);", "coupon.code"],
      ["if (coupon.off === undefined) log(1);", "coupon.off"],
      ["const other = coupon.insert(); if (coupon !== other) log(1);", "coupon"],
      ["while (total < 5 || coupon.off > 0) total++;", "coupon.off"],
      ["log(sum(line.price - (product.weight ?? 0)));", "product.weight"],
      ["log(every(line.price > 15 && product.weight > 0));", "product.weight"],
      ["check(cart, total >= 0 && coupon.off < 50);", "coupon.off"],
      ["low: when(cart, total < 0 || coupon.off > 50) { log(1); }", "coupon.off"],
      ["if (yes || fee.amount > 5) log(1);", "fee.amount"],
      ["throw new Error(`${fee.amount}`);", "fee.amount"],
    ],
    quiet: [
      "total = sum(line.price) - coupon.off;",
      "if (yes && coupon.off > 5) log(1);",
      "if (coupon.off > 5) log(1); else log(2);",
      "if (coupon.off > 5) log(1); else if (coupon.off > 1) log(2); else log(3);",
      "if (no) log(0); else if (coupon.off > 1) log(1);",
      "if (no || coupon.off > 5) log(1); nomatch log(2);",
      "if (coupon.off > 5 || coupon.off < 1) log(1);",
      "if (yes || coupon.off > 5) coupon.off = 0;",
      "if (coupon.code === null) return;",
      "if (coupon.off !== undefined) log(1);",
      "if (coupon.off > 5) throw new Error(`${coupon.code}`);",
      "if (cart.coupon) throw new Error(`${coupon.code}`);",
      "if (cart.coupon === null) return; total = no ? coupon.off : 0;",
      "if (count(coupon) === 0) return; total = no ? coupon.off : 0;",
      "const c = cart.coupon; if (!c) return; total = no ? coupon.off : 0;",
      "for (coupon) log(1); nomatch return; total = no ? coupon.off : 0;",
      "for (C:coupon) log(coupon.code ?? C.off);",
      "cart.coupon ??= coupon.insert(); const all = [coupon.off]; log(all);",
      "coupon.code = coupon.code ?? 'none';",
      "total = coupon.off > 5 ? 1 : 0;",
      "total -= coupon.off ?? 0;",
      "total += line.rebate ?? 0;",
      "log(sum(line.rebate ?? 1), sum(product.weight ?? 0));",
      "const n = coupon.off; log(n ?? 0);",
      "const big_off = yes && coupon.off > 5; log(big_off);",
      "yes && log(coupon.off);",
      line("if (!go || some(cart->line.price > 15)) return;"),
      "check(cart, total === 0 || coupon.off < 50, `${coupon.code} is too much`);",
      "low: when(cart, total < 0 && coupon.off > 50, { for: '1s' }) { log(1); }",
      "log(cart.coupon?.off ?? 0);",
      "total = sum(line.price) - (coupon?.off ?? 0);",
      "if (coupon?.off) throw new Error(`${coupon.code}`);",
      "fee.insert({ amount: coupon.off, cart });",
      "if (yes || line.price > 5) line.price = 0;",
      "if (line.price < 0) throw new Error(`${line.price}`);",
      "for (L:line) log(no ? L->cart.total : 0);",
    ],
  },
  73704: {
    warned: [
      [removal("line.remove();"), "line.remove"],
      [removal("log(sum(line.price));"), "line.price"],
      [removal("log(lines.size);"), "lines"],
      [removal("for (line) log(line.price, product.weight);"), "line"],
    ],
    quiet: [
      removal("coupon.remove();"),
      removal("log(count(/line));"),
      "on_delete(line) { log(count(cart->line)); }",
    ],
  },
  73705: {
    warned: [
      ["if (/I:line.price === 7) I.price++; else line.insert();", "line.insert()"],
      ["if (line.price === 7) log(1); else if (yes) { line.insert({ cart }); }", "line.insert({ cart })"],
      ["for (/L:line) { if (L.price === 7) log(1); else line.insert(); }", "line.insert()"],
      ["for (/line) line.insert();", "line.insert()"],
    ],
    quiet: [
      "if (/I:line.price === 7) I.price++; nomatch line.insert();",
      "if (/I:line.price === 7) I.price++; else fee.insert();",
      "if (coupon.off === 7) log(1); else coupon.insert();",
      "if (/line.price === 7) line.insert();",
      "for (line) line.insert({ price });",
      "for (/line) { line.insert(); break; }",
      "for (const row of collect(/line)) line.insert({ price: row.price });",
    ],
  },
  73706: {
    warned: [
      ["total = line.price;", "line.price"],
      ["total = Math.max(line.price, 0);", "line.price"],
      ["let all = false; if (line.price > 9) all = true; else all = false; log(all);", "line.price > 9"],
    ],
    quiet: [
      "total = total + line.price;",
      "cart.total = Math.max(total, line.price);",
      "line.price = total;",
      "line.price = product.weight;",
      "line.price = /product.weight;",
      "let i = 0; scores[i++] = line.price;",
      "if (line.price > 9) line.rebate = 1; else line.rebate = 0;",
      "if (line.price > 9) total = line.price;",
    ],
  },
  73707: {
    warned: [
      ["total += line.price + fee.amount;", "line.price"],
      ["total = sum(line.price - fee.amount);", "line.price"],
    ],
    quiet: [
      "total = sum(line.price) + sum(fee.amount);",
      "total += line.price + coupon.off;",
      "total = sum(line.price * fee.amount);",
      "line.price += fee.amount;",
      "log(sum(/cart.total + /cart->line.price));",
    ],
  },
  73721: {
    warned: [
      ['after_commit(() => log(coupon.code)); coupon.code = "";', "coupon.code"],
      ["after_commit(() => log(coupon.code)); coupon.remove();", "coupon.code"],
      ["after_commit(() => log(coupon.code)); cart.coupon = null;", "coupon.code"],
      ["coupon.remove(); after_commit(() => log(coupon.off));", "coupon.off"],
      ["if (yes) after_commit(async () => { log(total); }); cart.update({ total: 1 });", "total"],
      ["after_commit(() => log(sum(line.price))); line.price = 0;", "line.price"],
      ["for (line) { total += price; after_commit(() => log(total)); }", "total"],
      ["const tell = () => log(total); after_commit(tell); total++;", "total"],
    ],
    quiet: [
      "total = 5; after_commit(() => log(total));",
      "const old = total; after_commit(() => log(old)); total = 0;",
      "after_commit(() => log(total)); ml = 1;",
      "if (yes) after_commit(() => log(total)); else total = 0;",
      "if (yes) { after_commit(() => log(total)); return; } total = 0;",
      "if (yes) { cart.remove(); return; } after_commit(() => log(total));",
      "for (line) { price++; after_commit(() => log(price)); }",
      "after_commit(() => log(cart.rowId)); cart.remove();",
      "after_commit((db) => db.transaction(() => { total++; })); total = 0;",
      employee("after_commit(() => log(manager.bonus)); bonus = 1;"),
    ],
  },
  73722: {
    warned: [
      ["log(ml === 2.7);", "2.7"],
      ["log(-0.1 != cart.ml);", "-0.1"],
      ["log(ml > 2.7);", "2.7"],
      ["log(ml === 16777217);", "16777217"],
      ["const USUAL = 2.7; log(rule_context.old.ml === USUAL);", "USUAL"],
      ["switch (ml) { case 2.7: log(1); }", "2.7"],
      ["log(mls.includes(2.7));", "2.7"],
      [line("log(line.cart?.ml === 2.7);"), "2.7"],
    ],
    quiet: [
      "log(ml === 2.5, ml >= 2.7, ml < 2.7, ml === Math.fround(2.7), ml * 2 > 0.1, total > 2.7); ml = 2.7;",
    ],
  },
  73723: {
    warned: [
      ["if (!fees) log(1);", "!fees"],
      ["if (yes && cart.fees) log(1);", "cart.fees"],
      ["log(fees === null);", "fees === null"],
    ],
    quiet: [
      "if (fees.size > 0) log(1);",
      "for (fees) log(1);",
      "log(yes && fees);",
      line("if (line.cart?.fees) log(1);"),
    ],
  },
  73724: {
    warned: [
      ["log({ ...cart });", "cart"],
      ["log(Object.keys(coupon));", "coupon"],
    ],
    quiet: ["log({ ...cart.toJSON() }, [...lines], { cart });", "Object.assign(cart, { total: 1 });"],
  },
};

describe.each(Object.entries(CASES))("RW%s", (code, { warned, quiet }) => {
  test.each(warned)("is given for %s", (rule, at) => {
    expect(found(rule)).toEqual([`${code} ${at}`]);
    expect(diagnose(rule).diagnostics[0]).toMatchObject({ severity: "warning", hint: expect.any(String) });
  });
  test.each(quiet)("is not given for %s", (rule) => expect(found(rule)).toEqual([]));
});

test("every quick fix leaves a rule with no warning and no type error", () => {
  const rules = Object.values(CASES).flatMap(({ warned }) => warned.flatMap(([rule]) => fixed(rule)));
  expect(rules.filter((rule) => found(rule).length > 0)).toEqual([]);
  expect(typeErrors({ "app.ddl": SCHEMA, "app.ruleset": fileOf(...rules) })).toEqual([]);
});

describe("a quick fix gives what the rule seemed to say", () => {
  const bonuses = "log(collect(/employee.name + /employee.bonus));";
  test.each([
    [
      employee(`if (manager.bonus === 0) bonus = 1; ${bonuses}`),
      "Cy0,Bob1,Ann0",
      ["Cy0,Bob1,Ann0", "Cy0,Bob0,Ann1"],
    ],
    ["on_update(name) { for (manager) log(name); }", "Bob", ["Bob", "Ann"]],
    [line("cart.total = sum(price * price); log(cart.total);"), "100", ["500", "100", "500"]],
    ["total = sum(line.price) - (coupon.off ?? 0); log(total);", "0", ["30"]],
    ["const both = { total, off }; log(both?.total);", "", ["0"]],
    ["if (cart.coupon === null || coupon.off > 5) log(1);", "", ["1"]],
    ["if (no) log(0); else if (coupon.off < 1) log(1); else log(2);", "", ["2"]],
    ["throw new Error(`no ${coupon.code}`); log(1);", "1", ["threw no undefined"]],
    ["after_commit(() => log(total)); total = 5;", "5", ["0"]],
    ["after_commit(() => log(coupon.off)); coupon.off = 0;", "", [""]],
    ["if (yes) after_commit(() => log(sum(line.price))); line.price = 0;", "0", ["30"]],
    [line("line.remove(); after_commit(() => log(price));"), "threw invalid_object_id", ["10"]],
    ["if (/I:line.price === 10) I.price++; else line.insert({ price: 10 }); log(count(/line));", "3", ["2"]],
    ["log(ml === 2.7);", "false", ["true"]],
    ["log(!fees);", "false", ["true"]],
    ["log({ ...cart }.total);", "", ["0"]],
  ])("%s", async (rule, before, after) => {
    expect(await run(rule)).toBe(before);
    for (const [i, text] of fixed(rule).entries()) expect(await run(text), text).toBe(after[i]);
    expect(fixed(rule)).toHaveLength(after.length);
  });
});

test("a formula gets a warning for a default that is not the field's starting value", () => {
  const codesOf = (formula: string) => {
    const text = fileOf(`derive cart.total = ${formula};`);
    const { diagnostics } = translate("/app.ruleset", text, () =>
      SCHEMA.replace("total int32", "$& derived"),
    );
    return diagnostics.map(({ code }) => code);
  };
  expect(codesOf("sum(line.price) - (coupon.off ?? 0)")).toEqual([73703]);
  expect(codesOf("coupon.off ?? 1")).toEqual([73703]);
  expect(codesOf("coupon.off ?? 0")).toEqual([]);
  expect(codesOf("sum(line.price) - (coupon?.off ?? 0)")).toEqual([]);
});
