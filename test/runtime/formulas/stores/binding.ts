import { expect, test } from "vitest";
import { backup, readDump, restore, writeDump } from "../../../../runtime/admin/index.js";
import { scratch } from "../../disk/support.js";
import { type Stores, version } from "../../history/support.js";
import {
  addProduct,
  contentsOf,
  IN_STOCK,
  noProgress,
  rejection,
  sell,
  shop,
  SHOP,
  toolsFor,
} from "./support.js";

export const LIMITS = `ruleset limits { ${IN_STOCK} }`;
export const retiring = (...retire: string[]) => shop("", { migrate: { retire } });

export function testBinding({ create, withFirings }: Stores) {
  test.each([IN_STOCK, "before_commit on_insert(sale) { quantity ||= 1; }"])(
    "a writer without the ruleset of %s is refused before anything is changed",
    async (rule) => {
      const path = create();
      await shop(`ruleset limits { ${rule} }`).run(path, addProduct);
      const before = await contentsOf(path);
      const withNewTable = version(
        `${SHOP} table note (text string)`,
        "ruleset stock { derive product.stock = 1; }",
      );
      for (const program of [shop(), withNewTable])
        expect(await rejection("ruleset_required", program.open(path))).toContain('retire: ["limits"]');
      expect(await contentsOf(path)).toEqual(before);
    },
  );

  test("a reader needs no ruleset, and a copy in memory only the formulas", async () => {
    const path = create();
    await shop(LIMITS).run(path, addProduct);
    const reader = version(SHOP);
    await reader.open(path, { readOnly: true });
    expect(reader.app.Product.list().first().stock).toBe(5);
    expect((await shop().run(path, sell(9), { persistence: "load-only" })).rows[0].stock).toBe(-4);
    await rejection("ruleset_required", shop().open(path));
  });

  test("a reset forgets the binding rulesets", async () => {
    const path = create();
    await shop(LIMITS).run(path, addProduct);
    await shop().run(path, addProduct, { persistence: "reset" });
    expect((await shop().run(path, sell(9))).rows[0].stock).toBe(-4);
  });

  test("retire makes the store forget a ruleset, and its entry is used once", async () => {
    const path = create();
    await shop(LIMITS).run(path, addProduct);
    for (const program of [retiring("limits"), retiring("limits"), shop()]) await program.run(path, sell(9));

    await shop(LIMITS, { migrate: { retire: ["limits"] } }).run(path);
    expect(await rejection("ruleset_required", retiring("limits").open(path))).toContain(
      'retire: ["limits#2"]',
    );
    expect((await retiring("limits", "limits#2").run(path, sell(1))).rows[0].stock).toBe(-23);
  });

  test("an entry does nothing while the ruleset is given, and is not used up by that", async () => {
    const path = create();
    await shop(LIMITS).run(path, addProduct);
    await rejection("check_failed", shop(LIMITS, { migrate: { retire: ["limits"] } }).run(path, sell(9)));
    await rejection("ruleset_required", shop().open(path));
    await retiring("limits").run(path, sell(9));
  });

  test("a ruleset that loses its last binding rule no longer binds", async () => {
    const path = create();
    await shop(LIMITS).run(path, addProduct);
    await shop("ruleset limits { on_insert(sale) { log(quantity); } }").run(path);
    expect((await shop().run(path, sell(9))).rows[0].stock).toBe(-4);
  });

  test("a ruleset that is subscribed later binds too", async () => {
    const path = create();
    const { app, open } = shop(LIMITS);
    const db = await open(path, { rulesets: [app.rulesets.stock] });
    await db.commit(() => addProduct(app));
    const reader = version(SHOP);
    const reading = await reader.open(path, { readOnly: true });
    db.subscribe(app.rulesets.limits);
    await rejection(
      "check_failed",
      db.commit(() => sell(9)(app)),
    );
    await db.commit(() => sell(2)(app));
    await db.close();
    await reading.refresh();
    expect(reader.app.Product.list().first().stock).toBe(3);
    await rejection("ruleset_required", shop().open(path));
  });

  test("a backup and an export keep the binding rulesets, in a format that the first release refuses", async () => {
    const [path, copy, imported] = [create(), scratch(), create()];
    await shop(LIMITS).run(path, addProduct);
    await backup(path, copy, noProgress);
    const lines = [...writeDump(await contentsOf(copy), () => {})];
    expect(JSON.parse(lines[0]).rulewright).toBe(2);
    await restore(
      toolsFor(imported),
      readDump("dump", lines, () => undefined),
      false,
    );
    for (const each of [copy, imported]) await rejection("ruleset_required", shop().open(each));

    lines[0] = lines[0].replace('"bindings":[', '"bindings":[null,');
    expect(() => readDump("dump", lines, () => undefined)).toThrow("line 1: history is not laid out");
  });

  test("marking a field as derived and unmarking it need no entry", async () => {
    const path = create();
    const plain = SHOP.replace(" derived", "");
    await version(plain).run(path, addProduct);
    expect((await shop().run(path)).rows[0].stock).toBe(5);
    expect((await version(plain, "ruleset stock {}").run(path, sell(1))).rows[0].stock).toBe(5);
    expect((await shop().run(path)).rows[0].stock).toBe(4);
  });

  test("a stored firing is not given to a rule that has become a before_commit rule", async () => {
    const ddl = "table sale (quantity int32)";
    const rules = (prefix: string) => `ruleset r { note: ${prefix} on_insert(sale) { log(quantity); } }`;
    const path = await withFirings(version(ddl, rules("")), ({ Sale }) => Sale.insert({ quantity: 1 }));
    expect(
      await version(ddl, rules("before_commit")).run(path, ({ Sale }) => Sale.insert({ quantity: 2 })),
    ).toMatchObject({
      lines: ["2"],
      warnings: [expect.stringContaining("keeps 1 firing of r.note")],
    });
  });

  test("the effects of a before_commit rule start once for what was committed, in order", async () => {
    const path = create();
    const program = shop(`ruleset r : serial_group() {
      before_commit on_insert(sale) { log("before", quantity); }
      on_insert(sale) { log("after", quantity); }
      ${IN_STOCK}
    }`);
    await program.run(path, addProduct);
    await rejection("check_failed", program.run(path, sell(9)));
    expect(program.lines).toEqual([]);
    expect((await program.run(path, sell(1))).lines).toEqual(["before 1", "after 1"]);
  });
}
