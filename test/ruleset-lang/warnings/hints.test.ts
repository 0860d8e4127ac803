import { expect, test } from "vitest";
import { translateWithAnalysis } from "../../../transformer/translate.js";
import { build } from "../../support/build.js";
import { refusal, start } from "../../support/database.js";
import { Project } from "../../support/project.js";
import { diagnose, fixed, found, run, SCHEMA } from "./support.js";

test.each([
  "on_insert(cart) { if (total > 1) log(1); nomatch log(2); }",
  "on_insert(C:cart) { if (C.total > 1) log(1); nomatch log(2); }",
  "for (L:line) if (L.price > 1) log(1); nomatch log(2);",
])("a nomatch that cannot run is a warning, with or without a tag: %s", (rule) => {
  expect(found(rule)).toEqual(["73406 nomatch"]);
});

test.each([
  ["on_update(C:cart.go) { C.line.connect(line.insert()); log(lines.size); }", "'C.lines.connect'", "3"],
  ["log(cart.line.size);", "'cart.lines.size'", "2"],
  ["line.Insert(price: 1); log(count(/line));", "'line.insert'", "3"],
  ["log(max(big, 2n));", "'(big > 2n ? big : 2n)'", "2"],
  ["log(min(big + 5n, 4n, 3n));", "reduce", "3"],
  ["log(max(total, 2));", "'Math.max'", "2"],
  ["const uint32_t n = 5; log(n);", "'const n = ...'", "5"],
  ["unsigned long n = 5; log(++n);", "'let n = ...'", "6"],
  ['const char *s = "a"; log(s);', "'const s = ...'", "a"],
  ['std::string s = "a"; log(s);', "'let s = ...'", "a"],
  ["for (const auto& n : scores) log(n);", "'for (const n of ...)'", "3|1|2"],
  ['log("a" "b");', "'+'", "ab"],
  ["log(1.5f);", "'1.5'", "1.5"],
  ["log(std::abs(-1));", "'Math.abs'", "1"],
  ["try { log(1); } catch (...) {}", "'catch { ... }'", "1"],
])("the hint for %s names %s, and its fix works", async (rule, hint, result) => {
  expect(diagnose(rule).diagnostics[0].hint).toContain(hint);
  expect(await run(fixed(rule)[0])).toBe(result);
});

test.each([
  ["extern float g;", "import { g }"],
  ["using a::b;", "import { b }"],
  ["const uint32_t n = 5;", "'const n = ...'"],
  ["#define LIMIT 5", "const LIMIT"],
  ["void notify(int n) {}", "function notify"],
  ["const all = line_t::list();", "'Line.list()'"],
  ['f("a"\n  "b");', "'+'"],
])("outside a rule, %j is one error that names %s", (text, hint) => {
  const { diagnostics } = translateWithAnalysis("/a.ruleset", `${text}\n`, () => SCHEMA).translation;
  expect(diagnostics).toMatchObject([{ code: 73010, hint: expect.stringContaining(hint) }]);
});

test("TypeScript that looks like C++ is left alone", () => {
  const rule =
    "const long = 2, size_t = 3, float = [1]; let string; string = long * size_t; void log(string); for (string of float) log(string);";
  expect(found(rule)).toEqual([]);
});

test("what only the types show is explained too, once each", () => {
  const rules = [
    "cart.disconnect(city);",
    "const c = cart.city!; cart.connect(c); c.carts.clear();",
    "city.disconnect(cart);",
    "city.carts.disconnect(cart);",
    "cart.disconnect('city');",
    "if (strcmp('a', 'b') == 0) cart.zip = nullptr;",
  ];
  const project = Project.linked({
    "a.ddl": `table city (zip int32 unique, carts references cart[])
      table cart (zip int32 optional, city references city where cart.zip = city.zip, lines references line[])
      table line (cart references cart)`,
    "a.ruleset": `import "./a.ddl"; ruleset r { on_insert(cart) {\n${rules.join("\n")}\n} }`,
  });
  const { errors } = build(project, ["a.ddl", "a.ruleset"]);
  expect(
    [...errors.matchAll(/\((\d+),\d+\): error [A-Z]+(\d+)/g)].map(([, line, code]) => `${line} ${code}`),
  ).toEqual([
    ...["2 73309", "3 73309", "3 73309", "4 73309", "5 73309"],
    ...["6 2345", "7 73010", "7 73010"],
  ]);
  expect(errors).toContain("Write 'cart.zip' instead.");
  expect(errors).toContain("'a === b'");
});

test("connecting a second partner says to assign, and assigning works", async () => {
  const { db, Cart, Coupon } = await start(SCHEMA);
  db.transaction(() => {
    const [cart, other] = [Cart.insert({ coupon: Coupon.insert() }), Cart.insert()];
    const coupon = Coupon.insert();
    expect(refusal("single_cardinality_violation", () => cart.connect(coupon))).toContain(
      "assign cart.coupon",
    );
    cart.coupon = coupon;
    expect(refusal("child_already_referenced", () => other.connect(coupon))).toContain("assign");
    expect(coupon.cart).toBe(cart);
  });
});

test("a removed row has no children, and what its warning advises reaches them", async () => {
  const ddl = `table cart (code int32 unique, lines references line[], notes references note[])
    table line (cart references cart)
    table note (code int32, cart references cart where note.code = cart.code)`;
  const rules = `ruleset r {
    on_delete(cart) { log(count(line), count(note)); }
    on_update(line.cart) { if (line.cart === null) log("line"); }
    on_delete(cart) { if (/note.code === cart.code) log("note"); }
  }`;
  const { diagnostics } = translateWithAnalysis(
    "/a.ruleset",
    `import "./a.ddl"; ${rules}`,
    () => ddl,
  ).translation;
  expect(diagnostics.map(({ hint }) => hint)).toEqual([
    expect.stringContaining("on_update(line.cart) { if (line.cart === null)"),
    expect.stringContaining("if (/note.code === cart.code)"),
  ]);
  const { db, Cart, Line, Note, lines } = await start(ddl, rules);
  const cart = db.transaction(() => {
    Note.insert({ code: 1 });
    return Line.insert({ cart: Cart.insert({ code: 1 }) }).cart;
  });
  db.transaction(() => cart.remove({ force: true }));
  await db.idle();
  expect(lines.toSorted()).toEqual(["0 0", "line", "note"]);
});
