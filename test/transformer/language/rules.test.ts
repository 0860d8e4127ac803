import { expect, test } from "vitest";
import { open } from "../../../runtime/index.js";
import { start } from "../../support/database.js";
import { load } from "../../support/load.js";
import { typeErrors } from "../../support/type-errors.js";
import { SHOP } from "./shop.js";

test("each header fires for its own changes", async () => {
  const { db, Shelf, Item, lines } = await start(
    SHOP,
    `ruleset r {
      on_insert(item) { log("insert"); }
      on_update(item) { log("update"); }
      on_update(I:item.price, item.name) { log("listed", I.price); }
      on_change(price) { log("change", rule_context.old?.price); }
      on_update(shelf.items) { log("link", items.size); }
      { if (@shelf->item.price > 1) log("marked"); }
      gone: on_delete(item) { log(rule_context.rule_name, price, shelf.height); }
    }`,
  );
  const after = (work: () => unknown) => (db.transaction(work), lines.splice(0));
  const shelf = db.transaction(() => Shelf.insert({ height: 7 }));
  expect(after(() => Item.insert({ price: 2, shelf }))).toEqual(["insert", "change ", "marked", "link 1"]);
  const item = Item.list().first();
  expect(after(() => item.update({ price: 3, name: "x" }))).toEqual([
    "update",
    "listed 3",
    "change 2",
    "marked",
  ]);
  expect(after(() => item.remove())).toEqual(["gone 3 7", "link 0"]);
});

test("tables(...) settles which table a bare field belongs to", async () => {
  const { db, Shelf, Item, lines } = await start(
    SHOP,
    "ruleset r : tables(shelf, item) { on_insert(shelf) { log(name); } }",
  );
  db.transaction(() => Item.insert({ name: "pen", shelf: Shelf.insert() }));
  expect(lines).toEqual(["pen"]);
});

test("a table may refer to itself", async () => {
  const { db, Person, lines } = await start(
    "table person (name string, boss references person, staff references person[])",
    `ruleset r { on_update(P:person.name) {
      log("boss", boss.name);
      for (P.staff->S:person) log("staff", S.name);
      log("peer", P.boss->person.staff->person.name);
    } }`,
  );
  const middle = db.transaction(() => {
    const middle = Person.insert({ boss: Person.insert({ name: "top" }) });
    Person.insert({ name: "low", boss: middle });
    return middle;
  });
  db.transaction(() => (middle.name = "middle"));
  expect(lines).toEqual(["boss top", "staff low", "peer middle"]);
});

test("a one-way link is crossed backwards by table name", async () => {
  const ddl =
    "table town (n int32) table road (n int32, town references town) table map (n int32, towns references town[])";
  const rules = "ruleset r { on_update(town.n) { log(collect(road.n)); log(map.n); } }";
  const { db, Town, Road, Map, lines } = await start(ddl, rules);
  const town = db.transaction(() => Town.insert());
  db.transaction(() => {
    [1, 2].forEach((n) => Road.insert({ n, town }));
    Map.insert({ n: 3 }).towns.connect(town);
    town.n++;
  });
  expect(lines).toEqual(["1,2", "3"]);
  const text = `import "./a.ddl"; declare const log: any; ${rules}`;
  expect(typeErrors({ "a.ddl": ddl, "a.ruleset": text })).toEqual([]);
});

test("tables and fields may have JavaScript's words as names", async () => {
  const ddl = `table package (remove bool, length int32, parts references class[])
    table class (delete int32, constructor string, package references package)
    table object (default int32)`;
  const rules = `ruleset r { on_update(length) {
    object.insert(default: length); log(parts->class.delete, parts->class.constructor, /object.default);
    parts->class.remove(); package.remove();
  } }`;
  const { db, Package, Class, lines, errors } = await start(ddl, rules);
  const { package: row } = db.transaction(() =>
    Class.insert({ delete: 4, constructor: "c", package: Package.insert() }),
  );
  db.transaction(() => row.length++);
  expect([lines, errors, Package.list().size]).toEqual([["4 c 1"], [], 0]);
});

test("one file may use several schemas, and a ruleset needs only those that it touches", async () => {
  const modules = load({
    "a.ddl": "table a (x int32)",
    "b.ddl": "table b (y int32)",
    "r.ruleset": `import "./a.ddl"; import { B } from "./b.ddl";
      ruleset both { on_insert(a) { b.insert(y: x + B.list().size); } }
      ruleset one { on_insert(a) { x++; } }`,
  });
  const [{ default: a, A }, { default: b, B }, { both, one }] = Object.values(modules) as any[];
  await (await open({ schema: a, rulesets: [one] })).close();
  const db = await open({ schema: [a, b], rulesets: [one, both] });
  db.transaction(() => A.insert({ x: 1 }));
  expect(B.list().first().y).toBe(2);
  await db.close();
});

test("the import may follow the ruleset, and a ruleset may be empty or share a table's name", async () => {
  const files = {
    "a.ddl": "table a (x int32)",
    "r.ruleset": `ruleset a { on_insert(a) { a.x++ } } ruleset none {}\nimport "./a.ddl"`,
  };
  expect(typeErrors(files, { noUnusedLocals: true })).toEqual([]);
  expect(Object.keys(load(files)["r.ruleset"]).sort()).toEqual(["a", "none"]);
});
