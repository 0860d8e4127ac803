import { describe, expect, test } from "vitest";
import { logged, typeErrorsOf } from "./shop.js";

const OWNED = 'shop.owner = owner.insert({ email: "o@x" });';

const CASES: Record<string, [body: string, logs: string][]> = {
  "paths and sharing": [
    ["let n = 0; n += item.price; log(n);", "35"],
    ["item.price = item.price * 2; log(item.price);", "20|40|10"],
    ["log(shelf.height, item.price);", "1 10|1 20|3 5"],
    ["let n = 0; if (shelf.height > 2) n += item.price; log(n);", "5"],
    ["let n = 0; for (S:shelf) for (I:item) n++; log(n);", "3"],
    ["let n = 0; for (A:item) for (B:item) n++; log(n);", "9"],
    ["for (item) log(shelf.height);", "1|1|3"],
    ["for (/shelf) log(shop.name);", "Corner|Corner|Corner"],
    ["log(name, owner.email);", ""],
    ["shelf.total = sum(item.price); log(total);", "30|5|0"],
    ["log(item.price / sum(item.price) * 35);", "10|20|5"],
    ["for (P:shelf.items->item) log(P.height, price);", "1 10|1 20|3 5"],
    ["log(shelves.size, shop.shelves.size, count(shop.shelves), shop.owner);", "3 3 3 "],
    ["for (shop.shelves) log(height);", "1|3|4"],
    [
      "for (item) log(JSON.stringify({ price, item: item.name }));",
      '{"price":10,"item":"pen"}|{"price":20,"item":"ink"}|{"price":5,"item":"nib"}',
    ],
    ["const show = (row: { price: number }) => log(row.price); show(item);", "10|20|5"],
    ["is_open && log(owner.email); log(true ? 1 : item.price);", "1|1|1"],
  ],
  "else and nomatch": [
    ['if (height > 2) log("a"); else log("b"); nomatch log("c");', "b|a|a"],
    ['if (owner.email === "") log("a"); else log("b"); nomatch log("c");', "c"],
    [
      'if (height === 1) log("one"); else if (price > 1) log(price); nomatch log("bare"); nomatch log("none");',
      "one|5|bare",
    ],
    ['for (shelf) for (item) log(price); nomatch log("empty"); nomatch log("none");', "10|20|5|empty"],
    ['if (is_open) for (owner) log("a"); nomatch log("b"); else log("c");', "b"],
    ['for (owner) { log("a") } nomatch { log("b") }', "b"],
    ['for (owner) log("a")\nnomatch log("b")\nlog("c")', "b|c"],
    ['for (owner) log("a"); // why\n/* not */ nomatch for (item) log(price); nomatch log("c");', "10|20|5"],
  ],
  jumps: [
    ["if (price > 0) { log(price); break; }", "10"],
    ["for (item) { if (is_open) { log(1); } continue; }", "1|1|1"],
    ["if (price > 0) { if (is_open && Math.min(1)) { log(price); } continue; }", "10|20|5"],
    ["rows: for (shelf) { if (price > 10) continue rows; log(height); }", "3|4"],
    ["rows: for (shelf) { if (price > 10) break rows; log(height); } log(0);", "0"],
    ["for (let i = 0; i < 2; i++) { rows: if (price > 0) { log(price); break rows; } }", "10|10"],
    ["for (const i of [1, 2]) { if (owner.email) break; log(i); }", "1|2"],
    [`${OWNED} for (const i of [1, 2]) { if (owner.email) break; log(i); } log(0);`, "0"],
    [`${OWNED} for (const i of [1, 2]) { for (owner) break; log(i); }`, "1|2"],
    [
      "for (const i of [1, 2]) { switch (price) { case 20: continue; default: log(i, price); } }",
      "1 10|2 10",
    ],
    ["switch (height) { case 1: log(price); break; default: log(0); }", "10|20|0|0"],
    ["if (price === 20) return; log(1);", ""],
    ["try { throw new Error(item.name); } catch (error) { log((error as Error).message); }", "pen"],
  ],
  "loops of TypeScript": [
    ["for (const letter of item.name) if (letter === 'n') log(price);", "10|20|5"],
    ["outer: for (const letter of item.name) { log(letter); continue outer; }", "p|e|n|i|n|k|n|i|b"],
    ["while (owner.email.length < 9) log(1);", ""],
    [`${OWNED} while (owner.email.length < 5) owner.email += "y"; log(email);`, "o@xyy"],
    [`${OWNED} do { log(1); shop.owner = null; } while (owner.email)`, "1"],
    [`${OWNED} for (let i = 0; i < owner.email.length; i++) log(i);`, "0|1|2"],
    [`${OWNED} while (sum(item.price) > owner.email.length * 10) price--; log(sum(price));`, "29"],
  ],
  values: [
    ["const mail = owner.email; log(mail === undefined);", "true"],
    ["if (!shop.owner) { shop.connect(owner.insert({ email: 'a' })); log(owner.email); }", "a"],
    [`${OWNED} const a = owner.email, b = owner.email.length; log(a, b);`, "o@x 3"],
    [`const mail = () => owner.email; log(mail()); ${OWNED} log(mail());`, "|o@x"],
    [`${OWNED} function mail() { return owner.email + "!"; } log(mail());`, "o@x!"],
    [`${OWNED} const a = owner.email; const b = owner.email; log(owner.email, a, b);`, "o@x o@x o@x"],
    [`${OWNED} class A { mail = owner.email; } log(new A().mail);`, "o@x"],
    [`${OWNED} const f = (x = owner.email) => x; log(f());`, "o@x"],
    [`${OWNED} const f = () => ({ email }); log(f()?.email);`, "o@x"],
    ["for (item) { const f = () => price; log(f()); }", "10|20|5"],
    ["const p: typeof price = 1, i: typeof item | null = null; log(p, i);", "1 "],
    ["function* all() { yield price; } log(...all());", "10 20 5"],
    ["function* all(): Generator<number, void, any> { log(sum(yield price)); } log(...all());", "0|10 20 5"],
  ],
  aggregates: [
    ["log(count(item), sum(price), min(price), max(price), avg(height * 3));", "3 35 5 20 8"],
    ["log(some(price > 19), every(price > 5), collect(item.name));", "true false pen,ink,nib"],
    [
      "log(JSON.stringify([count(owner), sum(email.length), min(email), max(email), avg(email.length)]));",
      "[0,0,null,null,null]",
    ],
    ["log(some(email), every(email), collect(email).length);", "false true 0"],
    ["log(typeof sum(/shop.cash), sum(/shop.cash) + 1n, avg(/shop.cash), max(/shop.cash));", "bigint 8 7 7"],
    ["log(min(/shop.note), sum(price > 5 ? price : null), avg(price > 5 ? price : null));", " 30 15"],
    ["log(count(price > 5), count(price), count(item.name));", "2 3 3"],
    ["log(count(item.name.match(/k/)), count(item.shelf?.shop?.owner?.email), count(note));", "1 0 1"],
    [
      "log(sum(item.shelf?.shop!.cash), avg(item.shelf!.shop?.cash), typeof sum(owner.shop?.cash));",
      "21 7 bigint",
    ],
    ["log(max(shelf.height * sum(item.price)));", "30"],
    [
      "const names: string[] = collect(item.name), top: number | undefined = max(price); log(names, top);",
      "pen,ink,nib 20",
    ],
    ["log(1)\ncollect(price).forEach((p) => log(p))", "1|10|20|5"],
    ["const sum = (n: number) => -n; log(sum(price));", "-10|-20|-5"],
    ["after_commit(async () => log(sum(await Promise.resolve(price))));", "35"],
  ],
  writes: [
    ["price++; --price; price += 1; price **= 2; price >>= 1; log(price);", "60|220|18"],
    ["note ??= 'a'; note &&= note + 'b'; log(note); cash *= 2n; log(cash);", "ab|14"],
    ["scores[0] = 5; scores[1]++; shop.scores[2] = 9; log(scores);", "5,3,9"],
    [
      "[price, item.name] = [1, 'x']; ({ height } = { height: 2 }); log(height, price, item.name);",
      "2 1 x|2 1 x|2 1 x",
    ],
    [
      'const i = item.insert(name: "cap", price: 1 + 1); log(i.name, i.price, count(/item), count(item));',
      "cap 2 4 3",
    ],
    ["log(item.insert().price); item.insert(shelf: shelf, price: height); log(sum(price));", "0|43"],
    ["if (price > 5) item.remove(); log(item.name);", "nib"],
    ["shelf.remove({ force: true }); log(count(/shelf), count(/item));", "0 3"],
    [
      "shop.connect(owner.insert({ email: 'a' })); log(email); shop.owner.disconnect(); log(count(owner));",
      "a|0",
    ],
    [
      "const o = owner.insert(); o.shop.connect(shop); log(count(owner)); shop.owner.clear(); log(count(owner));",
      "1|0",
    ],
    [
      "shelf.items.clear(); log(count(item)); if (height === 4) shelf.items.connect(/item); log(height, price);",
      "0|4 10|4 20|4 5",
    ],
    ["const plain = { owner: new Set([1]) }; plain.owner.clear(); log(plain.owner.size);", "0"],
    ["if (price === 10) shelf.items.connect(item.insert({ price: 1 })); log(price);", "10|20|1|5"],
  ],
  "where the syntaxes meet": [
    ["let a = 2, b = 1; log(a-- > b, a-->b, a);", "true false 0"],
    ["const x = 100; log(x /item.price);", "10|5|20"],
    ["const a = 1, c = is_open; log(c ? a:item);", "1|1|1"],
    ["log({ a:item }.a.price);", "10|20|5"],
    ["const a = 1; switch (1 as number) { case a:item.price = 2; } log(sum(price));", "6"],
    ["type shelf = number; log(((s:shelf) => s)(1));", "1"],
    [
      'log("a->b @price /item.price", `I:item ${1}`); // for (item) nomatch',
      "a->b @price /item.price I:item 1",
    ],
    ['log(/item/.test("item"), /item.*/.test("x"), /item is gone/.source);', "true false item is gone"],
    ["I:item.price = I.price + 1; log(price);", "11|21|6"],
    ["log(1);\n/item.price = 0;\nlog(sum(/I:item.price + I.price));", "1|0"],
    ["    log(`${price}\n  x`);", "10\n  x|20\n  x|5\n  x"],
    ["const nomatch = 1; log(nomatch);", "1"],
  ],
  "generated names": [
    [
      "const $rw = 1, $db = 2, $sum = 3, $value = 4, $matched = 5; if (price > 19) log($rw + $db + $matched, sum($sum * $value + height)); nomatch log(0);",
      "8 44",
    ],
    ["const item = 1, item$1 = 2, shelf = 3; log(price + item + item$1 + shelf);", "16|26|11"],
    ["for (item) { const shelf = 0; log(height + shelf); }", "1|1|3"],
    ["const shop = 1; log(name, shop);", "Corner 1"],
  ],
  "nomatch after to-one steps": [
    ["let m: string; for (owner) m = email; nomatch m = 'none'; log(m);", "none"],
    [
      "for (I:item) { let n: number; if (I->shelf->shop->owner.email) n = 1; else n = 2; nomatch n = 3; log(n); }",
      "3|3|3",
    ],
    ["function f(): number { for (owner) { return 1; } nomatch return 2; } log(f());", "2"],
    [
      "for (I:item) { for (I->S:shelf) { if (S.height > 1) break; log(1); } nomatch log(0); log(2); }",
      "1|2|1|2|2",
    ],
    ["for (owner) log(1); nomatch for (owner) log(2); nomatch log(3);", "3"],
  ],
  "names that are operators elsewhere": [
    [
      "const [and, or, not] = [1, 2, 3]; log(and, not as number, typeof or, ((x = or) => x)());",
      "1 3 number 2",
    ],
  ],
  "a cast round an element": [["(scores[1] as number) = 4; log(scores);", "1,4"]],
  rule_context: [
    [
      "const { ruleset_name, rule_name, event_type, table_name, old } = rule_context; log(ruleset_name, rule_name, event_type, table_name, old.is_open);",
      "r 1_shop row_update shop false",
    ],
  ],
};

describe.each(Object.entries(CASES))("%s", (_, cases) => {
  test.each(cases)("%s", async (body, logs) => expect(await logged(body)).toBe(logs));

  test("the output is well typed under the strictest options", () => {
    expect(typeErrorsOf(cases.map(([body]) => body))).toEqual([]);
  });
});

test("a field beats a global, and what the file declares beats both", async () => {
  expect(await logged("log(name, height);", "const height = 9;")).toBe("Corner 9");
});

test("a directive above a statement that repeats still covers it", () => {
  expect(typeErrorsOf(['    // @ts-expect-error\n    price = "1";'])).toEqual([]);
});

test("aggregates are typed without noImplicitAny too", () => {
  expect(typeErrorsOf(["log(collect(price), min(price));"], { noImplicitAny: false })).toEqual([]);
});

test.each([
  'price = "1";',
  "const mail: string = owner.email; log(mail);",
  "const low: number = min(price); log(low);",
  "const all: string[] = collect(price); log(all);",
  "log(sum(item.name));",
  "log(shop.owner.email);",
  'scores[0] = "a";',
  "shop.owner.connect(item);",
])("%s is a type error", (body) => {
  expect(typeErrorsOf([body])).toHaveLength(1);
});
