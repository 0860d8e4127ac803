// Type errors, warnings and stack traces of formulas, checks and conditions name the user's own line.
import { expect, test } from "vitest";
import { credit, SCHEMA } from "../../runtime/formulas/orders.js";
import { build } from "../../support/build.js";
import { Project } from "../../support/project.js";

function built(rules: string, main = "export {};") {
  const files = { "app.ddl": SCHEMA, "app.ruleset": `import "./app.ddl";\n${rules}`, "main.ts": main };
  const project = Project.linked({ "package.json": { type: "module" }, ...files });
  return { project, ...build(project, Object.keys(files)) };
}

test("type errors", () => {
  const { errors } = built(`ruleset r {
  derive line.amount = "many";
  derive purchase.total = sum(line.amount) > 0;
  derive customer.balance = sum(purchase.total * name);
  derive product.stock = price.length;
  check(customer, balance > 0, 5);
  late: when(purchase, is_shipped, { for: true }) { const n: string = total; }
}`);
  expect(errors.match(/^\S+: error .*/gm)).toMatchInlineSnapshot(`
    [
      "app.ruleset(3,24): error TS2322: Type 'string' is not assignable to type 'number'.",
      "app.ruleset(4,27): error TS2322: Type 'boolean' is not assignable to type 'number'.",
      "app.ruleset(5,50): error TS2363: The right-hand side of an arithmetic operation must be of type 'any', 'number', 'bigint' or an enum type.",
      "app.ruleset(6,32): error TS2339: Property 'length' does not exist on type 'number'.",
      "app.ruleset(7,32): error TS2322: Type 'number' is not assignable to type 'string'.",
      "app.ruleset(8,43): error TS2322: Type 'boolean' is not assignable to type 'Duration | undefined'.",
      "app.ruleset(8,59): error TS2322: Type 'number' is not assignable to type 'string'.",
    ]
  `);
});

test("an aggregate that can see only one row is a warning, and the order-entry rules have none", () => {
  const more = `low: when(product, stock < 5) { console.log("reorder"); } else { console.log("enough"); }
  stale: when(purchase, !is_shipped, { for: "30m" }) { console.log("waiting"); }
  check(line, sum(line.quantity) < 100);`;
  const { warnings } = built(credit(more), 'import "./app.ruleset";');
  expect(warnings("main.ts").match(/warning RW.*/g)).toEqual([
    "warning RW73702: This 'sum' can see only one row: the line that this 'check' is about.",
  ]);
});

test("stack traces", async () => {
  const { project } = built(
    `const fail = (n: number, bad: number): number => { if (n === bad) throw new Error(); return n; };
ruleset r {
  derive line.amount = fail(quantity, 1);
  derive purchase.total = 1 +
    sum(fail(line.amount, 2));
  derive customer.balance = 0;
  derive product.stock = 0;
  check(line, fail(quantity, 3) > 0);
}`,
    `import { open } from "rulewright";
import schema, { Line, Purchase } from "./app.ddl";
import { r } from "./app.ruleset";
const db = await open({ schema, rulesets: [r] });
for (const quantity of [1, 2, 3]) {
  try {
    db.transaction(() => Line.insert({ quantity, purchase: Purchase.insert() }));
  } catch (error) {
    console.log((error as Error).stack!.match(/app\\.ruleset:\\d+:\\d+/g)![1]);
  }
}`,
  );
  const { output } = await project.node("--enable-source-maps", "main.js");
  expect(output).toBe("app.ruleset:4:24\napp.ruleset:6:9\napp.ruleset:9:15\n");
});
