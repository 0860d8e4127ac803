import { describe, expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";

const DDL = `
  table shop (name string, tags references tag[])
  table tag (name string unique, uses int32 default 1, code int32 optional unique, shop references shop)
  table rate (from_cents decimal(2), day timestamp, percent int32 required, serial int32 identity)
  unique index one_rate on rate(from_cents, day)`;

const names = (Tag: any) => [...Tag.list()].map(({ name, uses }) => `${name}:${uses}`).join();

describe("upsert", () => {
  test("inserts once, and then updates only what it is given", async () => {
    const { db, Tag, Shop } = await start(DDL);
    const first = db.transaction(() => Tag.upsert({ name: "red" }, { code: 4 }));
    expect(first.toJSON()).toEqual({ name: "red", uses: 1, code: 4 });
    const shop = db.transaction(() => Shop.insert());
    expect(db.transaction(() => Tag.upsert({ name: "red" }, { uses: 2, shop }))).toBe(first);
    expect(db.transaction(() => Tag.upsert({ code: 4 }))).toBe(first);
    expect([names(Tag), first.code, first.shop]).toEqual(["red:2", 4, shop]);
  });

  test("a value for a field of the key wins, whether the row is new or not", async () => {
    const { db, Tag } = await start(DDL);
    db.transaction(() => {
      Tag.upsert({ name: "a" }, { name: undefined });
      Tag.upsert({ name: "a" }, { name: "b" });
      Tag.upsert({ name: "c" }, { name: "d" });
    });
    expect(names(Tag)).toBe("b:1,d:1");
  });

  test("finds the row by its key as that was stored", async () => {
    const { db, Rate } = await start(DDL);
    const put = (key: object, percent: number) => db.transaction(() => Rate.upsert(key, { percent }));
    const rate = put({ from_cents: 1.005, day: "2026-01-01T01:00:00+01:00" }, 1);
    expect(put({ day: new Date("2026-01-01Z"), from_cents: 1.005 }, 2)).toBe(rate);
    expect([Rate.list().size, rate.percent, rate.serial]).toEqual([1, 2, 1]);
  });

  test("by a computed key, it leaves the spelling that the row has", async () => {
    const { db, User } = await start(
      "table user (email string, logins int32) unique index one on user(lower(email))",
    );
    db.transaction(() => ["Kim@a.example", "KIM@A.example"].map((email) => User.upsert({ email }).logins++));
    expect(
      User.list()
        .toArray()
        .map((user: any) => user.toJSON()),
    ).toEqual([{ email: "Kim@a.example", logins: 2 }]);
  });

  test("refuses what cannot name one row, and changes nothing", async () => {
    const { db, Tag, Rate } = await start(DDL);
    db.transaction(() => Tag.insertMany([{ name: "a", code: 1 }, { name: "b" }]));
    refusal("no_open_transaction", () => Tag.upsert({ name: "a" }));
    db.transaction(() => {
      expect(refusal("invalid_argument", () => Tag.upsert({ uses: 1 }))).toContain(
        "tag.upsert takes the fields of a unique index, not { uses }. Give { name } or { code }",
      );
      expect(refusal("invalid_value", () => Tag.upsert({ code: null }))).toContain("code = null");
      refusal("invalid_value", () => Tag.upsert({ name: undefined }));
      refusal("invalid_argument", () => Tag.upsert("a"));
      refusal("invalid_argument", () => Tag.upsert({ name: "c" }, 5));
      refusal("invalid_value", () => Tag.upsert({ name: "c" }, { usess: 5 }));
      refusal("invalid_value", () => Rate.upsert({ from_cents: 1, day: 0 }));
      refusal("unique_constraint_violation", () => Tag.upsert({ name: "b" }, { uses: 9, code: 1 }));
      refusal("unique_constraint_violation", () => Tag.upsert({ name: "c" }, { code: 1 }));
    });
    expect([names(Tag), Rate.list().size]).toEqual(["a:1,b:1", 0]);
  });

  test("in a rule it is called on the bare table, and fires the rules of what it did", async () => {
    const rules = `ruleset r {
      on_insert(shop) { tag.upsert({ name: shop.name }, { shop }).uses++; tag.insertMany([]); }
      on_insert(tag) { log("new", tag.name); tag.upsert({ name: tag.name }); }
      on_update(tag.uses) { log("used", uses); }
    }`;
    const { db, Shop, lines, errors } = await start(DDL, rules);
    for (const name of ["a", "a"]) db.transaction(() => Shop.insert({ name }));
    expect([lines, errors]).toEqual([["new a", "used 3"], []]);
  });
});

describe("insertMany", () => {
  test("takes any iterable, and gives the count", async () => {
    const { db, Tag } = await start(DDL);
    function* copies() {
      for (const { name } of Tag.list()) yield { name: `${name}2` };
    }
    const counts = db.transaction(() =>
      [[], new Set([{ name: "a" }, { name: "b" }]), copies()].map(Tag.insertMany),
    );
    expect([counts, names(Tag)]).toEqual([[0, 2, 2], "a:1,b:1,a2:1,b2:1"]);
  });

  test("inserts none if one is refused, and says which", async () => {
    const { db, Tag, Shop, lines } = await start(DDL, `ruleset r { on_insert(tag) { log(tag.name); } }`);
    db.transaction(() => {
      const shop = Shop.insert();
      Tag.insert({ name: "kept" });
      const failing = (code: string, last: unknown) =>
        refusal(code, () => Tag.insertMany([{ name: "a", shop }, last]));
      expect(failing("unique_constraint_violation", { name: "a" })).toContain("the item at index 1");
      expect(failing("invalid_value", { uses: 0.5 })).toContain("tag.uses cannot hold 0.5");
      failing("invalid_argument", undefined);
      function* broken() {
        yield { name: "a" };
        throw new RangeError("the source failed");
      }
      expect(() => Tag.insertMany(broken())).toThrow(RangeError);
      expect(shop.tags.size).toBe(0);
    });
    expect([names(Tag), lines]).toEqual(["kept:1", ["kept"]]);
  });

  test("refuses what is no list, and needs a transaction", async () => {
    const { db, Tag } = await start(DDL);
    refusal("no_open_transaction", () => Tag.insertMany([]));
    db.transaction(() => {
      for (const items of [{ name: "a" }, "ab", undefined])
        refusal("invalid_argument", () => Tag.insertMany(items));
      expect(refusal("invalid_argument", () => Tag.insertMany((async function* () {})()))).toContain(
        "synchronous",
      );
    });
  });
});
