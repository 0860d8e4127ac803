import { describe, expect, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { fullName, mistakes, schemaOf } from "./support.js";

const columns = (text: string) =>
  schemaOf(text).tables.map((t) => `${fullName(t)}(${[...t.fields, ...t.links].map(({ name }) => name)})`);

describe("fields", () => {
  test("take types and modifiers in any letter case and order", () => {
    const { tables, indexes } = schemaOf(
      "TABLE t (a Boolean ACTIVE, b UInt64[] optional, c int16 Identity, d string optional active unique, e float constraint one_e unique,)",
    );
    expect(tables[0].fields).toMatchObject([
      { name: "a", type: "bool", array: false, optional: false, identity: false },
      { name: "b", type: "uint64", array: true, optional: true },
      { name: "c", type: "int16", identity: true },
      { name: "d", type: "string", optional: true },
      { name: "e", type: "float" },
    ]);
    expect(indexes.map(({ name, unique, kind }) => [name, unique, kind])).toEqual([
      ["t.c", true, "range"],
      ["t.d", true, "range"],
      ["one_e", true, "range"],
    ]);
  });

  const words =
    `table index range hash active unique optional identity constraint references using where create
    drop use database relationship if not exists on and or is null string int32 primary key default check
    date text constructor toString class`.split(/\s+/);
  test.each(words)("'%s' can name a database, table, field, link, relationship and index", (w) => {
    const text = `database ${w}
      table ${w} (\n${w} int32 unique,\nother references other)
      table other (first bool active,\n${w} references ${w} using other)
      table third () table fourth ()
      relationship ${w} (third.${w} -> fourth[], fourth.${w} -> third)
      index ${w} on ${w}(${w}) where ${w}.${w} > 1
      use ${w}`;
    expect(columns(text)).toEqual([
      `${w}.${w}(${w},other)`,
      `${w}.other(first,${w})`,
      `${w}.third(${w})`,
      `${w}.fourth(${w})`,
    ]);
  });

  test("a comment is a doc only when it stands just above", () => {
    const [table] = schemaOf(`-- licence

      -- First line.
      // Second line.
      create table t (
        a int8, -- about a
        b int8,
        /**
         * Starred.
         */
        c int8,
        -- too far

        d int8,
        /* The link. */ e references t
      )`).tables;
    expect(table.doc).toBe("First line.\nSecond line.");
    expect(table.fields.map(({ doc }) => doc)).toEqual([undefined, undefined, "Starred.", undefined]);
    expect(table.links[0].doc).toBe("The link.");
  });
});

describe("a file is a script", () => {
  test.each([
    ["table t (a int8) table t (b int8)", ["t(b)"]],
    ["table t (a int8); create table if not exists t (b int8)", ["t(a)"]],
    ["table t () table u () drop table t drop table if exists t", ["u()"]],
    ["database a table t () database b table t (x bool) use a table u ()", ["a.t()", "b.t(x)", "a.u()"]],
    ["database a table t () database a table u ()", ["a.u()"]],
    ["database a table t () create database if not exists a table u ()", ["a.t()", "a.u()"]],
    ["database a database b table a.t () table u () drop database b table v ()", ["a.t()", "v()"]],
    ["table a (b references b) table b (a references a); drop table b", ["a()"]],
    ["table a (b references b) table b (a references a) drop table b", ["a()"]],
    ["table a (b references b) table b (x bool) table b (a references a)", ["a(b)", "b(a)"]],
    ["table a () table b () relationship r (a.b -> b, b.a -> a) drop relationship r", ["a()", "b()"]],
    [
      "table a () table b () relationship r (a.b -> b, b.a -> a) relationship r (a.b -> b[], b.c -> a)",
      ["a(b)", "b(c)"],
    ],
    ["", []],
    [";; -- nothing", []],
  ])("%s", (text, expected) => expect(columns(text)).toEqual(expected));

  test("create refuses a name that exists, whatever its kind", () => {
    const once = `create database if not exists d create table a (x int8) create table b ()
      create index i on a(x) create relationship r (a.b -> b, b.a -> a);`;
    expect(mistakes(once + once.replace("if not exists ", ""))).toEqual(
      ["d", "a", "b", "i", "r"].map((name) => `72101 ${name}`),
    );
  });

  test("an index goes with its table, and its name belongs to that table", () => {
    const indexes = (text: string) =>
      schemaOf(text).indexes.map(({ table, name }) => `${table.name}:${name}`);
    const two = "table a (x int8) table b (x int8) create index i on a(x) create index i on b(x)";
    expect(indexes(two)).toEqual(["a:i", "b:i"]);
    expect(indexes(`${two} table a (y int8)`)).toEqual(["b:i"]);
    expect(indexes(`${two} drop index b.i`)).toEqual(["a:i"]);
    expect(indexes("index i on later(x) table later (x int8)")).toEqual(["later:i"]);
  });
});

describe("class names", () => {
  const classNames = (text: string) =>
    parseSchema("app.ddl", text).schema.tables.map((table) => table.className);

  test.each([
    ["care_team", "CareTeam"],
    ["careTeam", "CareTeam"],
    ["HTTP_log", "HTTPLog"],
    ["map", "Map"],
    ["_1", "_1"],
    ["_", "_"],
    ["__proto__", "Proto"],
    ["école_été", "ÉcoleÉté"],
    ["患者", "患者"],
  ])("%s gives %s", (name, expected) => expect(classNames(`table ${name} ()`)).toEqual([expected]));

  test("never collide", () => {
    expect(classNames("table a_b () table aB () table AB () table a_b_2 ()")).toEqual([
      "AB",
      "AB_2",
      "AB_3",
      "AB2",
    ]);
    expect(classNames("database a table t () table u () database b table t ()")).toEqual(["AT", "U", "BT"]);
  });
});

describe("index conditions", () => {
  const condition = (text: string) =>
    schemaOf(`table t (n int64 optional, s string, on bool) index i on t(n) where ${text} table u ()`)
      .indexes[0].condition;
  const field = (name: string) => ({ kind: "field", name });
  const literal = (value: unknown) => ({ kind: "literal", value });

  test("'and' binds tighter than 'or', and 'not' looser than a comparison", () => {
    expect(condition("on or not n <> -1.5 and s is not null")).toEqual({
      kind: "or",
      left: field("on"),
      right: {
        kind: "and",
        left: { kind: "not", operand: { kind: "!=", left: field("n"), right: literal(-1.5) } },
        right: { kind: "not", operand: { kind: "isNull", operand: field("s") } },
      },
    });
  });

  test("literals keep their exact value", () => {
    expect(condition(`f('it''s', "--", TRUE, 9007199254740993)`)).toEqual({
      kind: "call",
      name: "f",
      args: [literal("it's"), literal("--"), literal(true), { kind: "bigint", digits: "9007199254740993" }],
    });
  });

  test("a long chain is accepted, and deep nesting refused", () => {
    expect(JSON.stringify(condition(Array(20_000).fill("on").join(" or "))).match(/"on"/g)).toHaveLength(
      20_000,
    );
    expect(condition(`${"(".repeat(200)}on${")".repeat(200)}`)).toEqual(field("on"));
    for (const opener of ["(", "not ", "f("]) {
      expect(mistakes(`table t (on bool) index i on t(on) where ${opener.repeat(50_000)}`)).toEqual([
        expect.stringMatching(/^71002/),
      ]);
    }
  });
});
