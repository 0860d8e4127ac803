import { expect, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { printSchema } from "../../../ruleset-lang/ddl/print.js";
import { mistakes, plain, schemaOf } from "./support.js";

test("types and defaults are printed so that they read back the same", () => {
  const schema = schemaOf(`table t (
    a enum(draft, 'it''s', null, "x y", table,) default null, b ENUM(x, y)[] optional default [y, 'x'], c decimal(0) default -2.5,
    d timestamp unique default '2026-01-31T10:30+01:00', e json default '{"a": "it''s"}', f float default 0.1,
    g double default 100000000000000000000, h uint64 default 18446744073709551615, i string default uuid() unique,
    j bool required, k timestamp default now(), l int8 optional default null, m decimal(15) default 1e-15)`);
  expect(plain(schemaOf(printSchema(schema)))).toEqual(plain(schema));
});

test("no new word is reserved", () => {
  const { tables } = schemaOf(
    "table json (default int8, required bool required, enum enum(enum), timestamp timestamp, now json)",
  );
  expect(tables[0].fields.map(({ name }) => name)).toEqual([
    "default",
    "required",
    "enum",
    "timestamp",
    "now",
  ]);
});

test.each([
  ["enum()", "72401 enum()"],
  ["enum", "72401 enum"],
  ["enum(a, 'a')", "72401 'a'"],
  ["decimal", "72402 decimal"],
  ["decimal(16)", "72402 decimal(16)"],
  ["decimal(1.5) default 1", "72402 decimal(1.5)"],
  ["int8 default 200", "72403 200"],
  ["string default hello", "72403 hello"],
  ["string default null", "72403 null"],
  ["enum(a) default b", "72403 b"],
  ["json default '{a}'", "72403 '{a}'"],
  ["timestamp default '2026-01-31'", "72403 '2026-01-31'"],
  ["int64 default now()", "72403 now()"],
  ["int8 identity default 1", "72404 1"],
  ["int8 derived required", "72404 required"],
  ["json unique", "72405 unique"],
])("%s is refused", (type, mistake) => {
  expect(mistakes(`table t (v ${type}, w int8)`)).toEqual([mistake]);
});

test("an index takes no JSON, and its condition only what the field can hold", () => {
  const table = "table t (j json, e enum(a), n int8) index i on ";
  expect(mistakes(`${table} t(j)`)).toEqual(["72405 j"]);
  expect(mistakes(`${table} t(n) where e = 'b' or j = 1 or j is null`)).toEqual([
    "72304 e = 'b'",
    "72304 j = 1",
  ]);
});

test.each([
  ["v numeric(10, 4)", "'decimal(4)'"],
  ["v decimal(10, 4)", "'decimal(4)'"],
  ["v DateTime", "'timestamp'"],
  ["v timestamp with time zone", "'timestamp' alone"],
  ["v jsonb", "'json'"],
  ["v uuid", "default uuid()"],
  ["v timestamp default CURRENT_TIMESTAMP", "'now()'"],
  ["v string default gen_random_uuid()", "'uuid()'"],
  ["v timestamp @default(now())", "default now()"],
  ["v string @id", "'unique'"],
  ["v string not null", "'required'"],
  ["v int8 = 1", "'default'"],
  ["v int8) enum Status { A B } table u (w int8", "status enum("],
  ["v int8); create type s as enum ('a'); table u (w int8", "status enum("],
])("%s leads to %s", (column, hint) => {
  const { diagnostics } = parseSchema("app.ddl", `table t (${column})`);
  expect(diagnostics.map((each) => each.hint)).toEqual([expect.stringContaining(hint)]);
});
