import fc from "fast-check";
import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { refusal, start } from "../../support/database.js";

/** A row with one field, `v`. `put` writes it and gives what it then reads as. */
async function field(type: string) {
  const { db, T } = await start(`table t (v ${type})`);
  const row = db.transaction(() => T.insert());
  const put = (value: unknown) => db.transaction(() => ((row.v = value), row.v));
  const refused = (value: unknown) => {
    const before = row.v;
    const message = db.transaction(() => refusal("invalid_value", () => (row.v = value)));
    expect(row.v).toBe(before);
    return message;
  };
  const matches = (filter: (v: any) => unknown) => T.list().where(filter(T.expr.v)).size === 1;
  return { db, row, put, refused, matches };
}

test("an enum starts as its first value, and takes no other than its own", async () => {
  const { row, put, refused } = await field("enum(draft, Paid, 'sent back')");
  expect([row.v, put("sent back")]).toEqual(["draft", "sent back"]);
  expect(refused("paid")).toMatch(/t\.v cannot hold "paid".*one of "draft", "Paid", "sent back"/);
  for (const value of [0, null, "constructor", ["draft"]]) refused(value);
});

test("an enum may have more values than a byte counts", async () => {
  const { row, put } = await field(`enum(${Array.from({ length: 256 }, (_, i) => `v${i}`)}) optional`);
  expect([row.v, put("v255"), put("v0"), put(null)]).toEqual([null, "v255", "v0", null]);
});

test.each(["", "index by_level on t(level)"])("filters go by an enum's declared order %s", async (index) => {
  const { db, T } = await start(`table t (level enum(low, mid, high) optional) ${index}`);
  db.transaction(() => ["high", null, "low", "mid"].map((level) => T.insert({ level })));
  const { level } = T.expr;
  const found = (filter) => [...T.list().where(filter)].map((row) => row.level);
  expect(found(level.gt("low"))).toEqual(["high", "mid"]);
  expect(found(level.le("mid"))).toEqual(["low", "mid"]);
  expect(refusal("invalid_value", () => level.eq("hihg"))).toContain('one of "low", "mid", "high"');
});

test("an index's condition compares enums as declared, and takes a time as text", async () => {
  const { db, T } = await start(`table t (code int8, level enum(low, mid, high), at timestamp)
    unique index one on t(code) where level >= 'mid' and at > '2026-01-01T00:00Z'`);
  const add = (level, at) => db.transaction(() => T.insert({ level, at }));
  for (const level of ["low", "low", "high"]) add(level, "2027-01-01T00:00Z");
  add("high", 0);
  refusal("unique_constraint_violation", () => add("mid", "2027-01-01T00:00Z"));
});

test("a timestamp takes milliseconds, a Date and ISO with a zone", async () => {
  const { row, put, refused, matches } = await field("timestamp");
  const time = Date.UTC(2026, 0, 31, 9, 30);
  const spellings = ["2026-01-31T09:30Z", "2026-01-31T10:30:00+01:00", "2026-01-31 04:00:00.000999-0530"];
  for (const value of [time, new Date(time), ...spellings]) {
    expect([put(0), put(value)]).toEqual([0, time]);
    expect(matches((v) => v.eq(value))).toBe(true);
  }
  expect(row.toJSON()).toEqual({ v: "2026-01-31T09:30:00.000Z" });
  expect(refused("2026-01-31T09:30")).toContain("with a zone");
  expect(refused(new Date(NaN))).toContain("an invalid Date");
  for (const value of ["2026-02-30T00:00Z", "2026-01-31", "1/2/2026", "", 0.5, NaN, 8e15, null])
    refused(value);
});

test("on_time fires at a timestamp", async () => {
  const clock = new TestClock(1.8e12);
  const rules = `ruleset r { on_time(t.due) { log("due"); } }`;
  const { db, T, lines } = await start("table t (due timestamp optional)", rules, { clock });
  db.transaction(() => [T.insert(), T.insert({ due: new Date(db.now() + 10) })]);
  await clock.advance(9);
  expect(lines).toEqual([]);
  await clock.advance(1);
  expect(lines).toEqual(["due"]);
});

test("a decimal rounds the shortest spelling half away from zero", async () => {
  const { put, refused, matches } = await field("decimal(2)");
  const written = [
    0.1 + 0.2,
    1.005,
    -1.005,
    2.675,
    1.0049999999999997,
    0.005,
    -0.004,
    1e-30,
    9999999999999.99,
  ];
  expect(written.map(put)).toEqual([0.3, 1.01, -1.01, 2.68, 1, 0.01, 0, 0, 9999999999999.99]);
  expect(refused(1e13)).toContain("from -9999999999999.99 to 9999999999999.99");
  for (const value of [9999999999999.996, NaN, Infinity, "1.5", 1n]) refused(value);
  put(0.3);
  expect([matches((v) => v.eq(0.1 + 0.2)), matches((v) => v.gt(0.296)), matches((v) => v.eq(0.301))]).toEqual(
    [true, true, false],
  );
});

test.each([0, 2, 7, 15])("decimal(%i) agrees with rounding the digits as a bigint", async (places) => {
  const { put } = await field(`decimal(${places})`);
  const digits = fc.tuple(fc.bigInt(0n, 10n ** 13n), fc.constantFrom(0n, 49n, 50n, 51n, 99n));
  const property = fc.property(digits, fc.constantFrom("", "-"), ([units, rest], sign) => {
    const rounded = Number(`${sign}${units + (rest >= 50n ? 1n : 0n)}e-${places}`) + 0;
    expect(put(Number(`${sign}${units * 100n + rest}e-${places + 2}`))).toBe(rounded);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("json is copied, frozen, and compared by content", async () => {
  const { db, T, lines } = await start(
    "table t (v json)",
    `ruleset r { on_change(t.v) { log("changed"); } }`,
  );
  const given = { a: [1, { b: -0 }], c: "x", gone: undefined };
  const row = db.transaction(() => T.insert());
  expect(row.v).toBe(null);
  db.transaction(() => (row.v = given));
  given.a.push(2);
  expect(row.v).toStrictEqual({ a: [1, { b: 0 }], c: "x" });
  expect(() => (row.v.a[1].b = 1)).toThrow(TypeError);
  lines.length = 0;
  db.transaction(() => ((row.v = []), (row.v = { c: "x", a: [1, { b: 0 }] })));
  expect(lines).toEqual([]);
  expect(T.list().where(T.expr.v.eq({ a: [1, { b: 0 }], c: "x" })).size).toBe(1);
  for (const value of [{}, [], {}, { 0: 1 }, [1]]) db.transaction(() => (row.v = value));
  expect(lines.length).toBe(5);
});

test("json keeps __proto__ as data, and names what it cannot hold", async () => {
  const { put, refused } = await field("json");
  const held = put(JSON.parse('{"__proto__":{"admin":true},"constructor":1}'));
  expect([held.admin, JSON.stringify(held)]).toEqual([
    undefined,
    '{"__proto__":{"admin":true},"constructor":1}',
  ]);
  expect(refused({ a: [{ at: new Date() }] })).toContain("its .a[0].at is an instance of Date");
  const nested = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));
  expect(put(nested(100))).toEqual(nested(100));
  const cycle: any = {};
  cycle.a = cycle.b = cycle;
  for (const value of [nested(101), nested(100_000), cycle])
    expect(refused(value)).toContain("at most 100 deep");
  for (const value of [undefined, [undefined], { a: NaN }, 1n, () => {}, new Map()]) refused(value);
});

test("arrays take the new types element by element", async () => {
  const { db, T } = await start(
    "table t (e enum(a, b)[], d decimal(1)[], at timestamp[], j json[])",
    "ruleset r { on_insert(t) { t.d[1] = 0.25; t.e[1] = 'a'; } }",
  );
  const row = db.transaction(() => T.insert({ e: ["b"], d: [0.15], at: [new Date(1)], j: [[1], null] }));
  expect(row.toJSON()).toEqual({
    e: ["b", "a"],
    d: [0.2, 0.3],
    at: ["1970-01-01T00:00:00.001Z"],
    j: [[1], null],
  });
});

test("an insert gives defaults to the fields that it leaves out", async () => {
  const clock = new TestClock(5000);
  const { db, T } = await start(
    `table t (code string unique default uuid(), at timestamp default now(), n int64 default -9223372036854775808,
      e enum(a, text) default text, o decimal(1) optional default 0.25, j json default '{"__proto__": [1]}', l string[] default ['x'])`,
    "",
    { clock },
  );
  const [first, second] = db.transaction(() => [
    T.insert({ e: undefined }),
    T.insert({ at: 0, o: null, e: "a" }),
  ]);
  expect(first.code).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect([first.at, first.n, first.e, first.o, first.l]).toEqual([5000, -(2n ** 63n), "text", 0.3, ["x"]]);
  expect(JSON.stringify(first.j)).toBe('{"__proto__":[1]}');
  expect([second.at, second.o, second.e]).toEqual([0, null, "a"]);
  await clock.advance(1);
  const drafted = db.transaction(() => Object.assign(T.writer(), { e: "a" }).insertRow());
  expect([drafted.at, drafted.e, drafted.o, db.now()]).toEqual([5001, "a", 0.3, 5001]);
  expect(db.catalog.field("t.e")).toMatchObject({ type: "enum", values: ["a", "text"], default: "'text'" });
});

test("an insert has to give the required fields", async () => {
  const { db, T } = await start("table t (email string required, age int8 optional required, note string)");
  db.transaction(() => {
    expect(refusal("invalid_value", () => T.insert({ note: "x" }))).toMatch(
      /t\.email is required.*t\.age is required/,
    );
    refusal("invalid_value", () => T.writer().insertRow());
    T.insert({ email: "", age: null }).update({ note: "y" });
    Object.assign(T.writer(), { email: "", age: null }).insertRow();
  });
  expect([...T.list()].map(({ note }) => note)).toEqual(["y", ""]);
});
