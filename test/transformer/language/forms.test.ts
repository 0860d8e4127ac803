import { expect, test } from "vitest";
import { translate } from "../../../transformer/translate.js";
import { credit, SCHEMA } from "../../runtime/formulas/orders.js";
import { start } from "../../support/database.js";
import { typeErrors } from "../../support/type-errors.js";

const fileOf = (members: string, top = "") =>
  `import { Line } from "./app.ddl";\n${top}\nruleset r {\n${members}\n}`;
const diagnosticsOf = (members: string, top?: string) =>
  translate("/app.ruleset", fileOf(members, top), () => SCHEMA).diagnostics;

test("what is generated passes the strictest checks", () => {
  const rules = credit(`
    check(purchase, is_shipped || !rule_context.old?.is_shipped, \`was \${rule_context.old?.total}\`);
    check(line, product?.price !== 0 && count(/P:product.price > line.price) < 99, "dear");
    check(line, line.amount <= (max(purchase->L:line.amount) ?? 0) && sum(/L:line.quantity) >= 0);
    check(customer, count(purchase) < 9 && every(sum(purchase->line.amount) < 999) && purchases.size >= 0);
    check(product, true);
    low: when(product, stock < 5) { console.log(received); } else { console.log(rule_context.event_type); }
    stale: when(purchase, !is_shipped, { for: total > 9 ? "30m" : 500 }) { after_commit(() => {}); }`);
  const files = { "app.ddl": SCHEMA, "app.ruleset": `import "./app.ddl";\n${rules}` };
  expect(
    typeErrors(files, { noUnusedLocals: true, noUnusedParameters: true, noUncheckedIndexedAccess: true }),
  ).toEqual([]);
});

test("the types refuse a formula of the wrong type, and a write of a derived field", () => {
  const errors = typeErrors({
    "app.ddl": SCHEMA,
    "app.ruleset": fileOf(
      `derive line.amount = "many"; derive customer.balance = sum(purchase.is_shipped);`,
      "void Line;",
    ),
    "main.ts": `import { Line } from "./app.ddl";\nLine.insert({ amount: 1 });\nLine.insert().amount = 1;\nLine.writer().amount = 1;`,
  });
  expect(errors.map((error) => error.slice(0, 6))).toEqual([
    "TS2322",
    "TS2345",
    "TS2353",
    "TS2540",
    "TS2339",
  ]);
});

test("the new words remain labels and names, and a formula needs no semicolon", async () => {
  const { db, Derive, lines } = await start(
    `table derive (check int32, when int32 derived, derived int32 derived)`,
    `function check(value: number) { log(value); return value; }
     ruleset before_commit {
       derive derive.when = derive.check
         + 1
       derive derive.derived = when * 2
       check: check(derive, when > 0)
       before_commit: on_insert(derive) { check(derived); }
       when: on_insert(derive) { check(when); }
       derive: when(derive, when > 0) { check(0); }
     }
     check(7);`,
  );
  db.transaction(() => Derive.insert({ check: 1 }));
  expect(lines).toEqual(["7", "4", "2", "0"]);
});

test.each([
  ["derive line.amount = weigh(line);", "a row that is passed on"],
  ["derive line.amount = weigh(line.product);", "a row that is passed on"],
  ["derive line.amount = weigh(quantity > 0 ? line : null);", "a row that is passed on"],
  ["derive line.amount = (() => line)().price;", "a row that is passed on"],
  ["derive line.amount = line['price'];", "a row that is passed on"],
  ["derive line.amount = line.toJSON().price;", "a row's 'toJSON'"],
  ["derive purchase.total = collect(line).length;", "a row that is passed on"],
  ["derive purchase.total = weigh(lines);", "a container"],
  ["derive purchase.total = [...lines].length;", "a container"],
  ["derive purchase.total = count(lines.where((l) => l.price > 1));", "a container"],
  ["derive purchase.total = Line.list().size;", "a row class"],
  ["derive line.amount = rate;", "'rate', a variable that can change"],
  ["derive line.amount = globalThis.rate;", "'rate', a variable that can change"],
  ["check(line, Date.now() > 0);", "the clock"],
  ["check(line, +new Date() > 0);", "the clock"],
  ["check(line, globalThis.Math.random() > 0);", "a random number"],
  ["derive line.amount = rule_context.old.price;", "rule_context"],
  ["derive line.amount = quantity++;", "only reads"],
  ["check(line, product.remove());", "only reads"],
  ["check(line, product.insert());", "only reads"],
  ["check(line, after_commit(() => {}));", "only reads"],
  ["derive purchase.total = line.amount;", "sum("],
  ["derive line.amount = amount + 1;", "'amount' reads 'amount'"],
  ["derive line = 1;", "takes a field"],
  ["check(line.price, true);", "takes a table"],
  ["check(line);", "','"],
  ["check(line, true, 'a', 'b');", "check(table, condition, message)"],
  ["a: when(line, true, { after: 1 }) {}", '{ for: "30m" }'],
  ["a: when(line, true, { for: -1 }) {}", "not a duration"],
  ["before_commit on_time(line.price) {}", "between transactions"],
])("%s is refused", (member, words) => {
  const diagnostics = diagnosticsOf(member, "let rate = 1;");
  expect(diagnostics.map(({ message, hint }) => `${message} ${hint}`)).toEqual([
    expect.stringContaining(words),
  ]);
});

test.each([
  "derive line.amount = Math.round(weigh(quantity) * RATE);",
  "derive line.amount = line.product ? line.rowId : new Date(price).getUTCFullYear();",
  "derive line.amount = [1, 2].map((n) => { let m = n; m += price; return m; })[0];",
  "check(line, line.product);",
  "check(line, line.product !== null && line.purchase?.customer !== line.purchase?.customer);",
  "check(purchase, rule_context.old === undefined || rule_context.old.total <= total);",
])("%s is accepted", (member) => {
  expect(diagnosticsOf(member, "const RATE = 2;")).toEqual([]);
});

test("no half-typed form makes the compiler throw, or goes unreported", () => {
  const whole = `derive line.amount = price * 2;\nok: check(line, price > 0, \`\${price}\`);\nw: when(line, price > 0, { for: "1s" }) { f(); } else { g(); }`;
  const complete = /(amount = price( \* 2)?|;|^(ok|w):|`\)|\); \})\s*$(?![^])/m;
  for (let length = 1; length < whole.length; length++) {
    const text = whole.slice(0, length);
    const isReported = diagnosticsOf(`${text}\non_insert(line) { price = 1; }`).length > 0;
    const mayBeRight = /amount = \w+$/.test(text) || (complete.test(text) && !/\(\);\s*$/.test(text));
    expect(isReported || mayBeRight, text).toBe(true);
  }
});
