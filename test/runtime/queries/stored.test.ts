import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { start } from "../../support/database.js";

const DDL = `
  table shop (items references item[], offers references item[] using sellers)
  table item (n int32, shop references shop using items, sellers references shop[] using offers)`;

test("a cursor of a table, a link or a many-to-many still works after a restart", async () => {
  const path = mkdtempSync(join(tmpdir(), "rulewright-cursor-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  const containersOf = ({ Shop, Item }) => [
    Item.list(),
    Shop.list().first().items,
    Shop.list().first().offers,
  ];
  const before = await start(DDL, "", { path });
  before.db.transaction(() => {
    const shop = before.Shop.insert();
    const items = [0, 1, 2, 3, 4].map((n) => before.Item.insert({ n }));
    for (const item of items.toReversed()) {
      shop.items.connect(item);
      shop.offers.connect(item);
    }
  });
  const cursors = containersOf(before).map((rows) => rows.page({ size: 2 }).next);
  before.db.transaction(() =>
    before.Item.list()
      .where(before.Item.expr.n.in([1, 3]))
      .removeAll(),
  );
  await before.db.close();

  const after = await start(DDL, "", { path });
  const pages = containersOf(after).map((rows, i) => rows.page({ size: 5, after: cursors[i] }).rows);
  expect(pages.map((rows) => rows.map(({ n }) => n).join())).toEqual(["2,4", "2,0", "2,0"]);
  await after.db.close();
});
