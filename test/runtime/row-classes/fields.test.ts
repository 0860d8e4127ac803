import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";

const KINDS = `table t (
  b bool, i8 int8, i16 int16, i32 int32, i64 int64, u8 uint8, u16 uint16, u32 uint32, u64 uint64,
  f float, d double, s string, list int8[], maybe int32 optional)`;

describe("values", () => {
  test("what an insert leaves out gets its default", async () => {
    const { db, T } = await start(KINDS);
    expect(db.transaction(() => T.insert()).toJSON()).toEqual({
      ...{ b: false, i8: 0, i16: 0, i32: 0, i64: "0", u8: 0, u16: 0, u32: 0, u64: "0" },
      ...{ f: 0, d: 0, s: "", list: [], maybe: null },
    });
  });

  test.each([
    ["i8", -128, 127],
    ["i16", -32768, 32767],
    ["i32", -(2 ** 31), 2 ** 31 - 1],
    ["u8", 0, 255],
    ["u16", 0, 65535],
    ["u32", 0, 2 ** 32 - 1],
    ["i64", -(2n ** 63n), 2n ** 63n - 1n],
    ["u64", 0n, 2n ** 64n - 1n],
  ])("%s holds its whole range and nothing beyond", async (field, low: any, high: any) => {
    const { db, T } = await start(KINDS);
    db.transaction(() => {
      const row = T.insert();
      for (const value of [low, high]) expect(((row[field] = value), row[field])).toBe(value);
      for (const value of [--low, ++high, 1.5, NaN, "1", null, undefined]) {
        expect(refusal("invalid_value", () => (row[field] = value))).toContain(`t.${field}`);
      }
      expect(row[field]).toBe(--high);
    });
  });

  test.each([
    ["b", 1],
    ["s", 1],
    ["d", "1"],
    ["d", 1n],
    ["f", 1e39],
    ["i64", 2 ** 53],
    ["list", [1, 300]],
    ["list", "12"],
    ["list", new Array(2)],
    ["nonesuch", 1],
  ])("%s refuses %o, and the insert leaves nothing", async (field, value) => {
    const { db, T } = await start(KINDS);
    db.transaction(() => refusal("invalid_value", () => T.insert({ s: "x", [field]: value })));
    expect(T.list().size).toBe(0);
    expect(db.transaction(() => T.insert()).s).toBe("");
  });

  test("floats are rounded, 64-bit fields take safe integers, and arrays are copied", async () => {
    const { db, T } = await start(KINDS);
    const list = [1, 2];
    const row = db.transaction(() => T.insert({ f: 0.1, i64: 7, list }));
    list.push(3);
    expect([row.f, row.i64, row.list]).toEqual([Math.fround(0.1), 7n, [1, 2]]);
    expect(() => row.list.push(3)).toThrow(TypeError);
  });

  test("a message names the table, field, row and value", async () => {
    const { db, T } = await start(KINDS);
    const row = db.transaction(() => T.insert());
    expect(refusal("invalid_value", () => db.transaction(() => (row.u8 = 300)))).toBe(
      "t.u8 cannot hold 300 in row 1: its type, uint8, takes a whole number from 0 to 255.",
    );
  });
});

describe("rows", () => {
  const DDL =
    "table user (n int32 identity, email string optional unique, age uint8) table note (text string)";

  test("a row is one object, and its id is never used again", async () => {
    const { db, User, Note } = await start(DDL);
    const row = db.transaction(() => User.insert({ email: "a" }));
    const { rowId } = row;
    for (const same of [User.get(rowId), User.find({ email: "a" }), User.list().first()])
      expect(same).toBe(row);
    refusal("invalid_object_type", () => Note.get(rowId));
    db.transaction(() => row.remove());
    const next = db.transaction(() => User.insert());
    expect([row.exists, row.rowId, User.get(rowId)]).toEqual([false, rowId, undefined]);
    expect(next.rowId).toBeGreaterThan(rowId);
    expect(refusal("invalid_object_id", () => row.age)).toContain("user row 1");
  });

  test("identity numbers from 1 and stays ahead of given values", async () => {
    const { db, User } = await start(DDL);
    const numbers = db.transaction(() => [{}, {}, { n: 10 }, {}].map((values) => User.insert(values).n));
    expect(numbers).toEqual([1, 2, 10, 11]);
    db.transaction(() => refusal("unique_constraint_violation", () => User.insert({ n: 2 })));
  });

  test("a failed update changes nothing, and nulls never collide", async () => {
    const { db, User } = await start(DDL);
    db.transaction(() => {
      const [, row] = [User.insert({ email: "a" }), User.insert(), User.insert()];
      expect(refusal("unique_constraint_violation", () => row.update({ age: 5, email: "a" }))).toContain(
        "user.email",
      );
      expect(row.toJSON()).toEqual({ n: 2, email: null, age: 0 });
    });
  });

  test("drafts write only when applied, and only what was edited", async () => {
    const { db, User } = await start(DDL);
    const blank = User.writer();
    blank.age = 3;
    const row = db.transaction(() => blank.insertRow());
    const draft = row.writer();
    draft.email = "b";
    expect([draft.age, row.email]).toEqual([3, null]);
    db.transaction(() => ((row.age = 4), draft.updateRow()));
    expect(row.toJSON()).toEqual({ n: 1, email: "b", age: 4 });
  });

  test("find needs a unique index, and new is not the way to a row", async () => {
    const { User } = await start(DDL);
    expect(refusal("invalid_argument", () => User.find({ age: 1 }))).toContain("{ email }");
    expect(refusal("invalid_argument", () => new User())).toContain("User.insert");
  });

  test("console.log shows the fields", async () => {
    const { db, User } = await start(DDL);
    const row = db.transaction(() => User.insert({ age: 3 }));
    expect(inspect(User.list())).toBe("[ User { n: 1, email: null, age: 3 } ]");
    db.transaction(() => row.remove());
    expect(inspect(row)).toBe("User <removed>");
  });

  test("a field keeps a member's name, and the member moves", async () => {
    const { db, Map, Object } = await start(`
      table map (writer string, remove bool, constructor string, length int32, class string, then int32)
      table object (rowId string, toString string)`);
    db.transaction(() => {
      const row = Map.insert({ writer: "w", constructor: "c", length: 2, class: "k" });
      expect([row.writer, row.constructor, row.length, row.class]).toEqual(["w", "c", 2, "k"]);
      expect(row.$writer().writer).toBe("w");
      row.$remove();
      expect(Object.insert({}).$rowId).toBe(2);
    });
    expect(Map.list().size).toBe(0);
  });
});

test("an index condition may call the application's functions", async () => {
  const ddl = "table t (key string, at int32) unique index u on t(key) where not stale(at) and key != ''";
  const { db, T } = await start(ddl, "", { functions: { stale: (at: number) => at < 10 } });
  db.transaction(() => {
    const [old] = [T.insert({ key: "k", at: 1 }), T.insert({ key: "k", at: 20 })];
    refusal("unique_constraint_violation", () => (old.at = 30));
    expect(T.find({ key: "k" }).at).toBe(20);
  });
  await expect(start(ddl)).rejects.toThrow(/stale/);
});
