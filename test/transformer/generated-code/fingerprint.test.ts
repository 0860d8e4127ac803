import { expect, test } from "vitest";
import { toTypeScript } from "../../support/load.js";

const DDL = `table shop (total int32, items references item[]) table item (price int32, cost int32, shop references shop)`;

function fingerprint(body: string, ddl = DDL): string {
  const files = { "s.ddl": ddl, "r.ruleset": `import "./s.ddl";\nruleset r { on_insert(item) { ${body} } }` };
  return /fingerprint: "(.*?)"/.exec(toTypeScript(files, "r.ruleset"))![1];
}

test("stores hold fingerprints, so a rule's is the same in every release", () => {
  expect(
    fingerprint(
      "for (/i:item) { if (i.price > 1) shop.total += -i.cost; } nomatch f(`a${price}`, { b: 2n });",
    ),
  ).toBe("48556917d98b item item/price shop shop/total item/cost /b");
});

test.each([
  ['f("a", [1, 2]);', "f( 'a', /* two */ [1, 2,], ) // Done.\n"],
  ["price = cost * 1000 + 1;", "price = (cost * 1_000) + 1.0;"],
  ["if (price) f();", "if (price) {\n f();;\n }"],
  ["let a = { price, 'b': 1 }; f(x => x);", "const a = { price: price, b: 1 }; f((x) => x);"],
])("`%s` has the fingerprint of `%s`", (a, b) => expect(fingerprint(a)).toBe(fingerprint(b)));

test("rules that do different things have different fingerprints", () => {
  const bodies =
    `f(); | g(); | f(1); | f("1"); | f(\`a\${1}\`); | f(\`b\${1}\`); | f(/a/); | f(/b/); | a.b(); | a.c(); | a?.b();
    | price++; | price--; | cost++; | price = price - cost; | price = cost - price; | price = (1 + 2) * 3; | price = 1 + 2 * 3;
    | f(item.price); | f(/item.price); | if (/item.price) f(); | for (/item) f(); | if (/item) f();
    | for (/item) { f(); } nomatch { g(); } | for (/item) { f(); } g(); | if (price) { f(); g(); } | if (price) f(); g();
    | item.insert(price: 1); | item.insert(cost: 1);`.split("|");
  expect(new Set(bodies.map((body) => fingerprint(body))).size).toBe(bodies.length);
});

test("renaming changes only the names after the hash", () => {
  const body = "const { price: p } = item; shop.total = price + f(item).price; item.insert(price: p);";
  const rename = (text: string) => text.replaceAll("price", "sum").replaceAll("shop", "store");
  expect(fingerprint(rename(body), rename(DDL))).toBe(rename(fingerprint(body)));
});
