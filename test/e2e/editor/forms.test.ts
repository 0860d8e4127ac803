import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { SCHEMA } from "../../runtime/formulas/orders.js";
import { LspClient } from "../../support/lsp-client.js";
import { eventually, Project } from "../../support/project.js";

const [DDL, RULES] = ["orders.ddl", "orders.ruleset"];
const rules = (member = "") => `import "./orders.ddl";
const RATE = 2;
ruleset credit {
  before_commit on_insert(line) { price = product.price * RATE; }
  derive line.amount = quantity * price;
  ${member}
  derive purchase.total = sum(line.amount);
  within_limit: check(customer, balance <= credit_limit, \`\${name} is over the limit\`);
  low: when(product, stock < 5) { console.log("reorder"); }
}
`;
let client: any;

beforeAll(async () => {
  client = await LspClient.start(Project.linked({ [DDL]: SCHEMA, [RULES]: rules() }).folder);
});
beforeEach(async () => {
  await client.type(DDL, SCHEMA);
  await client.type(RULES, rules());
});
afterAll(() => client.stop());

const at = (method: string, name: string, marked: string, rest = {}) =>
  client.ask(method, name, { position: client.position(name, marked), ...rest });
const hover = async (marked: string, name = RULES) => (await at("hover", name, marked)).contents.value;
const complete = async (member: string) => {
  await client.type(RULES, rules(`/**/${member.replace("^", "")}`));
  const { items } = await at("completion", RULES, `/**/${member}`);
  return items.map(({ label }: any) => label).sort();
};

test("hover lists what makes a formula, check or condition run", async () => {
  const inputs = "- which rows `purchase.lines` has\n- `line.amount`, which is derived";
  expect(await hover("der^ive purchase")).toContain(inputs);
  expect(await hover("purchase.to^tal")).toContain(inputs);
  expect(await hover("with^in_limit")).toContain("- `customer.credit_limit`");
  expect(await hover("wh^en(")).toContain("- `product.stock`");
  expect(await hover("sto^ck int32", DDL)).toContain("Derived: only its formula writes it.");
  expect(await hover("bef^ore_commit")).toContain("inside the transaction");
  expect(await hover("on_ins^ert")).toContain("inserted");
});

test.each([
  ["derive ^", ["customer", "line", "product", "purchase"]],
  ["derive product.^", ["stock"]],
  ["derive product.st^ = 1;", ["stock"]],
  ["check(^", ["customer", "line", "product", "purchase"]],
  ["a: when(pro^, true) {}", ["customer", "line", "product", "purchase"]],
  ["before_commit ^", ["on_change", "on_delete", "on_insert", "on_update"]],
])("the header %s", async (member, labels) => {
  expect(await complete(member)).toEqual(labels);
});

test.each([
  ["derive product.stock = ^", "received"],
  ["derive product.stock = received - sum(line.^", "quantity"],
  ["derive product.stock = R^;", "RATE"],
  ["derive product.stock = product.^", "received"],
  ["check(product, ^", "price"],
  ["check(product, stock > R^", "RATE"],
  ["check(line, product.^", "received"],
  ["check(line, product.^)", "received"],
  ["a: when(line, purchase->^)", "customer"],
  ["a: when(line, purchase.^", "is_shipped"],
  ["a: when(line, true) { product.^", "received"],
])("the half-typed %s", async (member, label) => {
  expect(await complete(member)).toContain(label);
});

test("a half-typed form is one error, and the next member is still read", async () => {
  await client.type(RULES, rules("check(product, stock > 0").replace("sum(line.amount)", "sum(line.amuont)"));
  await eventually(() => {
    const errors = client.problems.get(RULES).filter(({ severity }: any) => severity === 1);
    expect(errors.map(({ range }: any) => client.textAt(RULES, range)).sort()).toEqual(["(", "amuont"]);
  });
});

test("the outline, definitions and renames cover headers", async () => {
  const symbols = await client.ask("documentSymbol", RULES, {});
  expect(symbols.at(-1).children.map(({ detail }: any) => detail)).toEqual([
    "before_commit on_insert(line)",
    "derive line.amount",
    "derive purchase.total",
    "check(customer)",
    "when(product)",
  ]);
  const [{ targetUri, targetSelectionRange }] = await at("definition", RULES, "purchase.to^tal");
  expect(client.textAt(client.name(targetUri), targetSelectionRange)).toBe("total");
  const renamedLines = async (marked: string) => {
    const { changes } = await at("rename", RULES, marked, { newName: "other" });
    const [, edits] = Object.entries<any>(changes).find(([uri]) => uri.endsWith(RULES))!;
    return edits.map(({ range }: any) => range.start.line + 1).sort();
  };
  expect(await renamedLines("line.amo^unt =")).toEqual([5, 7]);
  expect(await renamedLines("when(pro^duct")).toContain(9);
});
