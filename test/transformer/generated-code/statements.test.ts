// Each form of the schema language, seen from an application: through the types and at run time.
import { expect, onTestFinished, test } from "vitest";
import { open, type OpenOptions } from "../../../runtime/index.js";
import { EVERYTHING } from "../../ruleset-lang/ddl/support.js";
import { load } from "../../support/load.js";
import { typeErrors } from "../../support/type-errors.js";

/** Type-checks the schema's classes, and runs `work` with them in a transaction. */
async function using(text: string, work: (classes: any) => void, options: Partial<OpenOptions> = {}) {
  expect(typeErrors({ "app.ddl": text })).toEqual([]);
  const classes = load({ "app.ddl": text })["app.ddl"];
  const db = await open({ schema: classes.default, ...options });
  onTestFinished(() => db.close());
  db.transaction(() => work(classes));
}

const failure = (code: string) => expect.objectContaining({ code });

test("a script in Gaia's longhand, with relationships as statements", () =>
  using(
    `---------------------------------------------
     -- A licence banner
     ---------------------------------------------
     DROP DATABASE IF EXISTS orchard;
     CREATE DATABASE IF NOT EXISTS orchard;
     USE orchard;
     create table if not exists plot (code string unique active, area FLOAT active);
     create table if not exists orchard.tree (plot_code string active, yields uint16[], planted uint64);
     create table if not exists gate ();
     create relationship if not exists plot_trees (
         plot.trees -> tree[],
         tree.plot -> plot,
         using tree(plot_code), plot(code)
     );
     create relationship plot_gate (orchard.plot.gate -> orchard.gate, orchard.gate.plot -> orchard.plot);
     create relationship grafts (tree.scions -> tree[], tree.stock -> tree);
     create unique hash index if not exists tree_planted on orchard.tree(plot_code, planted);
     create range index plot_area on plot(area);`,
    ({ Plot, Tree, Gate }) => {
      const stock = Tree.insert({ plot_code: "N", planted: 1 });
      const scion = Tree.insert({ plot_code: "N", planted: 2, stock });
      const plot = Plot.insert({ code: "N", area: 0.1, gate: Gate.insert() });
      expect([plot.trees.size, plot.area]).toEqual([2, Math.fround(0.1)]);
      expect(stock.scions.first()).toBe(scion);
      expect(Tree.find({ plot_code: "N", planted: 2n })).toBe(scion);
      expect(() => plot.connect(Gate.insert())).toThrow(failure("single_cardinality_violation"));
    },
  ));

test("a script in Gaia's shorthand, with relationships as columns", () =>
  using(
    `database depot
     table driver
     (
         id uint32 unique,
         juniors references driver[],
         senior references driver,
         departures references run[] using first_driver,
         reliefs references run[]
     )
     table run
     (
         relief_id uint32 optional,
         first_driver references driver,
         relief references driver
             using reliefs
             where run.relief_id = driver.id,
     )`,
    ({ Driver, Run }) => {
      const senior = Driver.insert({ id: 0 });
      const junior = Driver.insert({ id: 1, senior });
      const run = Run.insert({ first_driver: senior });
      expect([run.relief, senior.departures.size, senior.juniors.size]).toEqual([null, 1, 1]);
      run.relief_id = 1;
      expect(junior.reliefs.first()).toBe(run);
      expect(junior.reliefs.connect).toBeUndefined();
    },
  ));

test("what is left of a script is its schema", () =>
  using(
    `table kept (a int8); create table if not exists kept (b int8);
     table replaced (a int8); unique index once on replaced(a); table replaced (a int8, b int8);
     table gone (kept references kept); drop table gone;
     unique index once on kept(a); drop index once`,
    (classes) => {
      expect(Object.keys(classes).sort()).toEqual(["Kept", "Replaced", "default"]);
      const twice = (table: any) => [table.insert(), table.insert()][1].toJSON();
      expect([twice(classes.Kept), twice(classes.Replaced)]).toEqual([{ a: 0 }, { a: 0, b: 0 }]);
    },
  ));

test("every type has its default, in any letter case", () =>
  using(
    `TABLE t (a Bool, b BOOLEAN, c Int8, d INT16, e int32, f uint8, g uint16, h UInt32, i int64, j uint64,
              k float, l DOUBLE, m String, n string[], o int8 OPTIONAL, p int8[] optional, A int8 Identity)`,
    ({ T }) => {
      const row = T.insert();
      const values = [..."abcdefghijklmnopA"].map((name) => row[name]);
      expect(values).toEqual([false, false, 0, 0, 0, 0, 0, 0, 0n, 0n, 0, 0, "", [], null, null, 1]);
    },
  ));

test.each([
  ["n > 1 and n <= 3", [2, 3]],
  ["n = 1 or not n < 4", [null, 1, 4]],
  ["NOT (n <> 2 AND n != 3)", [null, 2, 3]],
  ["n is null", [null]],
  ["n is not null and odd(n)", [1, 3]],
  ["n >= floor and 'it''s' = s", [3, 4]],
  ["big > 9007199254740992 and flag = true and n > -1.5e0 and n < 2", [1]],
])("a unique index where %s", (condition, held) =>
  using(
    `table t (key string, n int8 optional, floor int8, s string, big int64, flag bool)
     unique index i on t(key) where ${condition}`,
    ({ T }) => {
      const collides = (n: number | null) => {
        const values = { key: `${n}`, n, floor: 3, s: "it's", big: 9007199254740993n, flag: true };
        T.insert(values);
        try {
          return !T.insert(values);
        } catch (error) {
          expect(error).toEqual(failure("unique_constraint_violation"));
          return true;
        }
      };
      expect([null, 1, 2, 3, 4].filter(collides)).toEqual(held);
    },
    { functions: { odd: (n: number) => n % 2 === 1 } },
  ),
);

test("tables of one name in two databases", () =>
  using(
    EVERYTHING,
    ({ PortShip, CustomsShip, Form }) => {
      const inspected = PortShip.insert({ name: "Tern" });
      CustomsShip.insert({ reference: "R1", inspected });
      expect(Form.insert({ reference: "R1" }).ship.inspected).toBe(inspected);
      expect([PortShip.typeName, Form.typeName]).toEqual(["port.ship", "form"]);
      expect(() => CustomsShip.get(inspected.rowId)).toThrow(failure("invalid_object_type"));
    },
    { functions: { listed: () => true } },
  ));

test("an empty schema", () =>
  using("-- nothing yet", (all) => expect(Object.keys(all)).toEqual(["default"])));
