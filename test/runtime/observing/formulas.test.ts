import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { refusal, start } from "../../support/database.js";
import { credit, SCHEMA, seed } from "../formulas/orders.js";

const plain = (value: any) => (value?.rowId ? `#${value.rowId}` : value);

/** One line for each cause: who wrote what. */
const why = (db: any, row: unknown, field: string) =>
  db
    .why(row, field)
    .map(({ rule = "app", row, field, old, value, truncated }: any) =>
      truncated
        ? "lost"
        : field
          ? `${rule}: ${field} ${plain(old)} ${plain(value)}`
          : `${rule}: ${row.constructor.name}`,
    );

async function orders(more = "", options = {}) {
  const app = await start(`${SCHEMA}\ntable note (n int32)`, credit(more), { trace: true, ...options });
  return { ...app, ...seed(app) };
}

test("a total is explained by the line that changed", async () => {
  const { db, Line, kim, purchase, product, line } = await orders();
  db.transaction(() => Line.insert({ quantity: 1, purchase, product }));
  db.transaction(() => (line.quantity = 3));
  expect(why(db, kim, "balance")).toEqual([
    "customer.balance: balance 30 40",
    "purchase.total: total 30 40",
    "line.amount: amount 20 30",
    "app: quantity 2 3",
  ]);
  expect(db.why(kim, "balance").map(({ row }: any) => row)).toEqual([kim, purchase, line, line]);
  expect(db.why(purchase, "total")[0]).toMatchObject({ ruleset: "credit", file: "app.ruleset", line: 7 });
});

test("or by its insert, its move or its removal", async () => {
  const { db, Line, Purchase, purchase, product, line } = await orders();
  const added = db.transaction(() => Line.insert({ quantity: 1, purchase, product }));
  expect(why(db, purchase, "total")).toEqual([
    "purchase.total: total 20 30",
    "line.amount: amount undefined 10",
    "app: Line",
  ]);
  expect(db.why(purchase, "total").at(-1).row).toBe(added);

  const other = db.transaction(() => Purchase.insert());
  db.transaction(() => (line.purchase = other));
  const move = `app: purchase #${purchase.rowId} #${other.rowId}`;
  expect(why(db, purchase, "total")).toEqual(["purchase.total: total 30 10", move]);
  expect(why(db, other, "total")).toEqual(["purchase.total: total 0 20", move]);

  const { rowId } = added;
  db.transaction(() => added.remove());
  const [total, removal, ...rest] = db.why(purchase, "total");
  expect([total.value, removal.row.rowId, removal.field, removal.rule, rest]).toEqual([
    0,
    rowId,
    undefined,
    undefined,
    [],
  ]);
});

test("each of many totals in one commit gets its own line", async () => {
  const { db, Line, Purchase } = await orders();
  const lines = db.transaction(() =>
    Array.from({ length: 500 }, () => Line.insert({ price: 1, purchase: Purchase.insert() })),
  );
  db.transaction(() => lines.forEach((line: any, i: number) => (line.quantity = i + 1)));
  for (const line of lines) expect(db.why(line.purchase, "total").at(-1).row).toBe(line);
});

test("it goes on through the rule that wrote the line", async () => {
  const { db, purchase, product } = await orders("double: on_update(product.price) { line.quantity *= 2; }");
  db.transaction(() => (product.price = 11));
  expect(why(db, purchase, "total").slice(1)).toEqual([
    "line.amount: amount 20 40",
    "double: quantity 2 4",
    "app: price 10 11",
  ]);
});

test("scans, steps to a parent and formulas that read themselves", async () => {
  const { db, Part, Site } = await start(
    `table part (own int32, weight int32 derived, depth int32 derived, parent references part using children, children references part[])
     table site (heaviest int32 derived)`,
    `ruleset r {
      derive part.weight = own + sum(children->part.weight);
      derive part.depth = (part.parent?.depth ?? 0) + 1;
      derive site.heaviest = max(/part.weight) ?? 0;
    }`,
    { trace: true },
  );
  const [site, top] = db.transaction(() => [Site.insert(), Part.insert({ own: 1 })]);
  const middle = db.transaction(() => Part.insert({ parent: top }));
  const leaf = db.transaction(() => Part.insert({ parent: middle }));
  db.transaction(() => (leaf.own = 5));
  expect(db.why(top, "weight").map(({ row }: any) => row)).toEqual([top, middle, leaf, leaf]);
  expect(why(db, site, "heaviest").at(-1)).toBe("app: own 0 5");
  db.transaction(() => (middle.parent = null));
  expect(why(db, leaf, "depth")).toEqual([
    "part.depth: depth 3 2",
    "part.depth: depth 2 1",
    `app: parent #${top.rowId} null`,
  ]);
});

test("a before_commit rule is named, also where it writes over what fired it", async () => {
  const { db, Note, line } =
    await orders(`cap: before_commit on_update(line.quantity) { if (quantity > 5) quantity = 5; }
    audit: before_commit on_update(purchase.total) { note.insert({ n: total }); }`);
  expect(why(db, line, "price")).toEqual(["1_line: price undefined 10", "app: Line"]);
  db.transaction(() => (line.quantity = 9));
  expect(why(db, line, "amount")).toEqual([
    "line.amount: amount 20 50",
    "cap: quantity 2 5",
    "app: quantity 2 9",
  ]);
  expect(why(db, [...Note.list()].at(-1), "n").slice(0, 2)).toEqual([
    "audit: n undefined 50",
    "purchase.total: total 20 50",
  ]);
  const { writes } = db.trace().at(-1);
  expect(writes.find(({ field }: any) => field === "quantity").rule).toBe("cap");

  refusal("check_failed", () => db.transaction(() => line.update({ quantity: 9, price: 99 })));
  db.transaction(() => (line.quantity = 4));
  expect(why(db, line, "quantity")).toEqual(["app: quantity 5 4"]);
});

test("a when leads to the write that changed its condition, also after a wait", async () => {
  const clock = new TestClock(0);
  const { db, Note, product, line } = await orders(
    `low: when(product, stock < 15) { note.insert({ n: 1 }); }
     still: when(product, stock < 15, { for: "1s" }) { note.insert({ n: 2 }); }`,
    { clock },
  );
  const latest = () => why(db, [...Note.list()].at(-1), "n");
  db.transaction(() => (line.quantity = 6));
  const rest = ["product.stock: stock 18 14", "app: quantity 2 6"];
  expect(latest()).toEqual(["low: n undefined 1", ...rest]);
  db.transaction(() => (product.received = 19));
  clock.advance(1000);
  expect(latest()).toEqual(["still: n undefined 2", ...rest]);
  expect(db.trace().at(-2).writes).toMatchObject([{ event: "row_time", field: undefined }]);
  const fields = db.trace().flatMap(({ writes }: any) => writes.map(({ field }: any) => field));
  expect(fields.filter((field?: string) => field?.includes("/"))).toEqual([]);
});

test("a refused commit is in the trace and the statistics, and explains nothing", async () => {
  const { db, line } = await orders();
  refusal("check_failed", () => db.transaction(() => (line.quantity = 11)));
  const entry = db.trace().at(-1);
  expect(entry).toMatchObject({ outcome: "failed", error: { violations: [{ rule: "within_limit" }] } });
  expect(entry.writes).toContainEqual(expect.objectContaining({ rule: "customer.balance", value: 110 }));
  expect(why(db, line, "quantity")).toEqual(["app: quantity undefined 2"]);
  const figures = Object.fromEntries(
    db.stats().rules.map(({ rule, invoked, failed }: any) => [rule, [invoked, failed]]),
  );
  expect(figures).toMatchObject({ within_limit: [2, 1], in_stock: [2, 0], "line.amount": [2, 0] });
  expect(db.stats()).toMatchObject({ failed: 1, pending: 0 });
});

test("a rule that a check refuses is one failed entry", async () => {
  const { db, product } = await orders("more: on_update(product.price) { line.quantity = 99; }");
  db.transaction(() => (product.price = 11));
  expect(db.trace().filter(({ outcome }: any) => outcome === "failed")).toMatchObject([{ rule: "more" }]);
});

test("a commit that is larger than the trace explains the writes that are kept", async () => {
  const { db, Line, Purchase } = await orders();
  const last = db.transaction(() => {
    const purchase = Purchase.insert();
    for (let i = 0; i < 12_000; i++) Line.insert({ purchase, price: 1, quantity: 1 });
    return Line.insert({ purchase, price: 2, quantity: 1 });
  });
  expect(why(db, last.purchase, "total")).toEqual(["lost"]);
  expect(why(db, last, "amount")).toEqual(["line.amount: amount undefined 2", "app: Line"]);
});
