import { expect, test } from "vitest";
import { truncate, verify } from "../../../../runtime/admin/index.js";
import { type Stores, version } from "../../history/support.js";
import {
  addCsv,
  addProduct,
  contentsOf,
  IN_STOCK,
  noProgress,
  rejection,
  sell,
  shop,
  SHOP,
  STOCK,
  toolsFor,
} from "./support.js";

export const WATCH =
  "ruleset watch { on_update(product.stock) { log(name, rule_context.old.stock, stock); } }";
export const reserving = (reserve: string, more = "") =>
  shop(`ruleset stock { ${STOCK.replace(";", ` - ${reserve};`)} } ${more}`);

const CODES = "table item (number int32, code int32 derived unique)";
export const coding = (formula: string, ddl = CODES) =>
  version(ddl, `ruleset codes { derive item.code = ${formula}; }`);

export function testRecomputing({ create, withFirings }: Stores) {
  test("a changed formula is computed in one commit, which fires rules and which checks only report", async () => {
    const path = create();
    const rules = `ruleset limits { ${IN_STOCK} } ruleset watch { on_update(product.stock) { log(sum(/other:product.stock)); } }`;
    await shop(rules).run(path, ({ Product }) => [5, 20].map((received) => Product.insert({ received })));
    const changed = reserving("10", rules);
    const db = await changed.open(path, { trace: true });
    await db.idle();
    expect(changed.lines).toEqual(["5", "5"]);
    expect(changed.warnings).toEqual([expect.stringContaining("limits.in_stock")]);
    expect(db.violations()).toMatchObject([{ rule: "in_stock", rowId: 1 }]);
    await rejection(
      "check_failed",
      db.commit(() => sell(1)(changed.app)),
    );
    await db.close();
    expect(await changed.run(path)).toMatchObject({ lines: [], rows: [{ stock: -5 }, { stock: 10 }] });
  });

  test("a stored firing sees only the new values", async () => {
    const rules = "ruleset r { on_insert(sale) { log(product.stock); } }";
    const path = await withFirings(shop(rules), sell(1), addProduct);
    expect((await reserving("10", rules).run(path)).lines).toEqual(["-6"]);
  });

  test("rows that a tool has added or removed are computed at the next open", async () => {
    const path = create();
    const program = shop(WATCH);
    await program.run(path, (app) => [addProduct(app), sell(2)(app)]);
    await addCsv(path, "product", "name,received,stock\nbolt,7,999\n");
    await addCsv(path, "product", "name,received\nscrew,8\n");
    await truncate(toolsFor(path), ["sale"], true);
    expect((await program.run(path)).lines.sort()).toEqual(["bolt 0 7", "nut 3 5", "screw 0 8"]);
  });

  test("a unique derived field refuses neither an import, nor its own addition, nor a swap of values", async () => {
    const path = create();
    await version("table item (number int32)").run(path, ({ Item }) =>
      [1, 2].map((number) => Item.insert({ number })),
    );
    await coding("number").run(path);
    await addCsv(path, "item", "number,code\n3,1\n4,1\n");
    await verify(path, noProgress);
    await (await version(CODES).open(path, { readOnly: true })).close();
    expect((await coding("5 - number").run(path)).rows.map(({ code }) => code)).toEqual([4, 3, 2, 1]);
  });

  test.each([
    ["invalid_value", coding("number / 2")],
    ["invalid_value", coding("number / 2", `${CODES} table note (text string)`)],
    ["migration_needed", coding("number % 2")],
  ])("a version that cannot start throws %s, and leaves the store as it was", async (code, program) => {
    const path = create();
    await coding("number").run(path, ({ Item }) => [2, 3, 4].map((number) => Item.insert({ number })));
    const before = await contentsOf(path);
    await rejection(code, program.open(path));
    expect(await contentsOf(path)).toEqual(before);
    expect((await coding("number").run(path)).rows).toHaveLength(3);
  });

  test.each(["1\n1", "0\n0"])(
    "imported rows %j that share a derived key stop the open, and can be mended",
    async (rows) => {
      const path = create();
      await coding("number").run(path);
      await addCsv(path, "item", `number\n${rows}\n`);
      const before = await contentsOf(path);
      expect(await rejection("migration_needed", coding("number").open(path))).toContain("item.code");
      expect((await contentsOf(path)).tables).toEqual(before.tables);
      await truncate(toolsFor(path), [], true);
      expect((await coding("number").run(path)).rows).toEqual([]);
    },
  );

  test("a reader sees the stored values, whatever formula it has", async () => {
    const path = create();
    await shop().run(path, addProduct);
    for (const reader of [reserving("1"), version(SHOP)]) {
      await reader.open(path, { readOnly: true });
      expect(reader.app.Product.list().first().stock).toBe(5);
    }
  });
}
