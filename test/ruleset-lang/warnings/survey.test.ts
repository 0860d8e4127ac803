// A path in each position of TypeScript's grammar. Where the result is not what the same text would give in plain
// TypeScript, the rule gets a warning, or the manual has a section that gives the reason.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { found, run } from "./support.js";

const PLAIN = undefined;
const SKIPPED = "A statement is skipped whole";
const HEAD = "A head governs its whole statement";
const UNDEFINED = "A value is undefined as a whole";
const REPEATS = "A statement repeats whole";
const LIVE = "Rows are read when the code runs";

const employee = (body: string) => `on_update(employee.name) { ${body} }`;

/** A rule, what it logs, and its warning or section. `run` describes the data. */
const SURVEY: [string, string, number | string | undefined][] = [
  // Operators, with a row that is there
  ["log(-total, +go, ~total, !go, typeof ml, void total);", "0 1 -1 false number ", PLAIN],
  [
    "total = 6; log(total + 1, total - 1, total * 2, total / 4, total % 4, total ** 2);",
    "7 5 12 1.5 2 36",
    PLAIN,
  ],
  [
    "total = 6; log(total << 1, total >> 1, total >>> 1, total & 3, total | 1, total ^ 2);",
    "12 3 3 2 7 4",
    PLAIN,
  ],
  [
    "log(total < 1, total >= 1, total == 0, 'total' in cart, cart instanceof Object);",
    "true false true true true",
    PLAIN,
  ],
  ["log(total++, ++total, total--, --total);", "0 2 2 0", PLAIN],
  ["total ||= 3; total &&= total * 2; total **= 2; total %= 10; total <<= 1; log(total);", "12", PLAIN],
  ["big += 2n; big *= big; log(big, big > 3);", "4 true", PLAIN],
  ["log((total as number) + 1, total!, (total satisfies number) + 2, <number>total);", "1 0 2 0", PLAIN],
  ["(total as number) = 4; total!++; log(total);", "5", PLAIN],
  ["log(ml === 2.7);", "false", 73722],

  // Operators, with a missing row
  ["log(1 + coupon.off);", "", SKIPPED],
  ["log(typeof coupon.off);", "", SKIPPED],
  ["log(!coupon.off);", "", SKIPPED],
  ["log(coupon.off > 1 ? 'a' : 'b');", "", SKIPPED],
  ["log(coupon.off ?? 1);", "", 73703],
  ["log(coupon.code || 'none');", "", 73703],
  ["log(total ?? coupon.off);", "", 73703],
  ["log(no && coupon.off);", "", 73703],
  ["log(yes ? 1 : coupon.off);", "", 73703],
  ["log(coupon.off === undefined);", "", 73703],
  ["log(coupon === cart.coupon);", "", 73703],
  ["log(typeof coupon.off === 'undefined');", "", 73703],
  ["log(1), log(coupon.off);", "", 73703],
  ["yes ? log(1) : log(coupon.off);", "", 73703],
  ["coupon.off > 1 || log(1);", "", 73703],
  ["no && log(coupon.off);", "", PLAIN],
  [
    "log(coupon?.off ?? 1, coupon?.code?.length, typeof coupon?.off, no ? coupon?.off : 2);",
    "1  undefined 2",
    PLAIN,
  ],

  // Operators, with many rows
  ["log(line.price + 1);", "11|21", REPEATS],
  ["let n = 0; log(n++, line.price);", "0 10|1 20", REPEATS],
  ["log(no && line.price);", "false|false", REPEATS],
  ["log(line.price, /product.weight, L:line.price);", "10 4 10|10 4 20|20 4 10|20 4 20", REPEATS],
  ["log(fee.amount ?? 0);", "", 73703],
  ["log(line.rebate ?? 0);", "0|0", REPEATS],
  ["log(line.price, product.weight);", "10 4", SKIPPED],
  ["log(line.price, product?.weight);", "10 4|20 ", REPEATS],
  ["log(!fees, Boolean(tags));", "false true", 73723],

  // Templates, literals, spreads and calls
  ["log(`${total} ${scores}`, String.raw`${total}`);", "0 3,1,2 0", PLAIN],
  ["log(`${total} ${coupon.off}`);", "", SKIPPED],
  ["log([line.price].length);", "1|1", REPEATS],
  ["log([total, coupon.off].length);", "", SKIPPED],
  ["log(JSON.stringify({ total, [scores[0]]: go }));", '{"3":true,"total":0}', PLAIN],
  ["log(...scores, [...lines].length, Math.max(...scores));", "3 1 2 2 3", PLAIN],
  ["log(Object.keys({ ...cart }).includes('total'));", "false", 73724],
  ["log(Math.max(line.price));", "10|20", REPEATS],
  ["log(new Set(scores).size, scores.at(-1), scores?.[5], tags.length);", "3 2  0", PLAIN],
  ["fee.insert({ amount: coupon.off, cart }); log(fees.size);", "0", SKIPPED],
  ["fee.insert(amount: line.price, cart: cart); log(fees.size);", "2", REPEATS],
  ["log((undefined as any)?.f(coupon.off), 1);", "", SKIPPED],

  // Declarations and destructuring
  ["const { total: t, scores: [first, ...rest] } = cart; log(t, first, rest);", "0 3 1,2", PLAIN],
  ["const { total: t, ...rest } = cart; log(t, 'go' in rest);", "0 false", 73724],
  ["const n = 30 - coupon.off, m = total; log(n, m);", " 0", UNDEFINED],
  ["const s = `${total} ${coupon.off}`; log(s === undefined);", "true", UNDEFINED],
  ["const n = coupon.off ?? 0; log(n === undefined);", "true", 73703],
  ["const n = cart.coupon ? coupon.off : null; log(n === null);", "false", 73703],
  ["const pair = [total, coupon.off]; log(pair === undefined);", "true", 73703],
  ["const { off: n = 1 } = coupon; log(n);", "threw TypeError", UNDEFINED],
  ["const { n = coupon.off, m = total } = {} as any; log(n, m);", " 0", UNDEFINED],
  ["class A { n = coupon.off; static m = total; } log(new A().n, A.m);", " 0", UNDEFINED],

  // Assignments
  ["[total, ml] = [1, 2]; ({ total } = { total: total + 1 }); log(total, ml);", "2 2", PLAIN],
  ["[scores[0], scores[1]] = [scores[1], scores[0]]; log(scores);", "1,3,2", PLAIN],
  ["let i = 0; scores[i++] = ++i; log(scores);", "2,1,2", PLAIN],
  ["let n; n = total = 3; log(n, total);", "3 3", PLAIN],
  [
    "line.rebate ??= line.price; line.price *= 2; log(collect(line.rebate), collect(line.price));",
    "10,20 20,40",
    PLAIN,
  ],
  ["[total, coupon.off] = [1, 2]; log(total);", "0", SKIPPED],
  ["coupon.off = total++; log(total);", "0", SKIPPED],
  ["let n = 1; n = coupon.off; log(n);", "1", SKIPPED],
  ["total += line.price; log(total);", "30", REPEATS],
  ["total += 1 + line.price; log(total);", "32", REPEATS],
  ["line->cart.total++; log(total);", "2", REPEATS],
  ["total = line.price; log(total);", "20", 73706],
  ["[total] = [line.price]; log(total);", "20", 73706],
  ["tags = [`${line.price}`]; log(tags);", "20", 73706],
  ["cart.update({ total: line.price }); log(total);", "20", 73706],
  ["total += line.price + fee.amount; log(total);", "0", 73707],
  ["for (total of [4, 5]) log(total);", "4|5", PLAIN],

  // Functions and effects
  ["const f = () => total; total = 2; log(f());", "2", LIVE],
  ["const f = (n = coupon.off) => n; log(f(), f(1));", " 1", UNDEFINED],
  ["function f() { return 1 + coupon.off; } log(f());", "", UNDEFINED],
  ["const f = () => coupon.off ?? 1; log(f());", "", 73703],
  ["log(scores.filter((n) => n > coupon.off).length);", "0", UNDEFINED],
  [
    "const fs: (() => number)[] = []; for (line) fs.push(() => price); log(fs.map((f) => f()));",
    "10,20",
    PLAIN,
  ],
  ["function* g() { yield line.price; } log([...g()]);", "10,20", REPEATS],
  ["after_commit(() => log(line_count)); const line_count = count(line);", "2", PLAIN],
  ["after_commit(() => { log(1); log(coupon.off); });", "1", SKIPPED],
  ["after_commit(() => log(total)); total = 1;", "1", 73721],

  // if, switch, return, throw and try
  ["if (coupon.off > 5) log(1); else log(2);", "", HEAD],
  ["if (!(coupon.off > 5)) log(1);", "", HEAD],
  ["if (coupon.off < 5) return; log(1);", "1", HEAD],
  ["if (coupon) log(1); nomatch log(2);", "2", PLAIN],
  ["if (yes || coupon.off > 5) log(1);", "", 73703],
  ["if (no) log(1); else if (coupon.off > 5) log(2); else log(3);", "", 73703],
  ["if (line.price > 15) log(1); else log(2);", "2|1", REPEATS],
  ["if (line.price > 5) return log(price); log(0);", "10", PLAIN],
  ["if (yes || fee.amount > 0) log(1);", "", 73703],
  ["switch (coupon.off) { default: log(1); }", "", HEAD],
  ["switch (line.price) { case 10: log(1); break; default: log(2); }", "1|2", REPEATS],
  ["switch (0) { case coupon.off: log(1); break; case total: log(2); }", "2", UNDEFINED],
  ["if (yes) return log(coupon.off); log(1);", "", UNDEFINED],
  ["throw new Error(`${coupon.off}`); log(1);", "1", 73703],
  ["throw new Error(`${line.price}`);", "threw 10", 73703],
  ["try { log(coupon.off); } catch { log(1); } finally { log(2); }", "2", SKIPPED],
  ["try { line.price = line.price > 15 ? 0.5 : 1; } catch { log(collect(line.price)); }", "1,20", REPEATS],

  // Loops
  ["while (total < 2) total++; do total++; while (total < 2); log(total);", "3", PLAIN],
  ["while (coupon.off < 5) log(1);", "", HEAD],
  ["do log(1); while (coupon.off < 5);", "1", HEAD],
  ["while (total < 2 || coupon.off > 0) total++; log(total);", "0", 73703],
  ["for (let i = 0; i < 2; i += coupon.off) if (++total > 3) break; log(total);", "4", 73703],
  ["for (let i = 0; i < scores.length; i++) scores[i] *= 2; log(scores);", "6,2,4", PLAIN],
  ["for (const n of [line.price, 1]) log(n);", "10|1|20|1", REPEATS],
  ["for (const n of [total, coupon.off]) log(n);", "", 73703],
  ["for (const l of lines) l.remove(); log(count(line));", "0", PLAIN],
  ["for (const key in cart) if (key === 'total') log(key);", "", 73724],
  ["for (line) if (price < 15) line.insert({ price: 30, cart }); else log(price);", "20|30", LIVE],
  [
    "if (/line.price === 10) log(1); else if (count(/line) < 4) line.insert(); log(count(/line));",
    "1|4",
    73705,
  ],

  // Aggregates
  ["log(sum(fee.amount), min(fee.amount), every(fee.amount > 0), avg(line.rebate));", "0  true ", PLAIN],
  ["log(count(tags), max(scores), sum(scores), count(lines.where((l) => l.price > 100)));", "0 3 6 0", PLAIN],
  ["log(sum(line.price - product.weight), sum(line.price - (product?.weight ?? 0)));", "6 26", SKIPPED],
  ["log(sum(line.price - (product.weight ?? 0)));", "6", 73703],
  ["on_update(line.price) { log(sum(price), sum(cart->line.price)); }", "10 30", 73702],

  // Self links
  [
    employee("log(name, manager.name, manager->manager.name, manager.manager?.name);"),
    "Ann Bob Cy Cy",
    PLAIN,
  ],
  [employee("log(manager->manager->manager.name);"), "", SKIPPED],
  [employee("if (manager.bonus === 0) log(manager.name);"), "Bob", PLAIN],
  [employee("if (manager.bonus === 0) log(name);"), "Bob", 73701],
  [employee("for (manager) for (manager) log(manager.name);"), "Cy", PLAIN],
  [employee("while (manager.bonus < 2) manager.bonus++; log(bonus, manager.bonus);"), "0 2", PLAIN],
  [employee("[bonus, manager.bonus] = [1, 2]; log(bonus, manager.bonus);"), "1 2", PLAIN],
  [employee("log(count(reports), count(manager->reports), sum(reports->employee.bonus));"), "0 1 0", PLAIN],
  [employee("manager = manager.manager; log(manager.name);"), "Cy", PLAIN],
  [employee("for (const n of [manager.bonus]) log(name, n);"), "Ann 0", PLAIN],
];

const manual = readFileSync(new URL("../../../docs/warnings.md", import.meta.url), "utf8");

test.each(SURVEY)("%s", async (rule, result, verdict) => {
  const codes = found(rule).map((each) => parseInt(each));
  expect({ result: await run(rule), codes }).toEqual({
    result,
    codes: typeof verdict === "number" ? [verdict] : [],
  });
  if (typeof verdict === "string") expect(manual).toContain(`### ${verdict}\n`);
});
