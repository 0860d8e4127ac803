import { expect, test } from "vitest";
import { printSchema } from "../../../ruleset-lang/ddl/print.js";
import { mistakes, plain, schemaOf } from "./support.js";

test("what constrains rows is printed as it was read", () => {
  const schema = schemaOf(`
    create singleton table if not exists settings (home references site on delete set null)
    table site (region string, code int32, rank int32 unique deferred, number int32 identity deferred)
    table bin (
      region string, code int32, vans references van[],
      site references site on delete cascade required where bin.region = site.region and site.code = bin.code
    )
    table van (region string, code int32, bins references bin[])
    unique index place on site(region, code)
    unique deferred hash index parked on van(region, code)
    relationship fleet (site.vans -> van[], van.site -> site required, using van(region, code), site(region, code))`);
  expect(plain(schemaOf(printSchema(schema)))).toEqual(plain(schema));
  expect(schema.tables[2].links[1]).toMatchObject({ required: true, onDelete: "cascade" });
  expect(schema.indexes.filter(({ deferred }) => deferred)).toHaveLength(3);
});

test("the new words are still names", () => {
  const { tables } = schemaOf(
    "table singleton (deferred int32 unique, cascade references required) table required (on bool, singleton string)",
  );
  expect(tables.map(({ name, singleton }) => [name, singleton])).toEqual([
    ["singleton", undefined],
    ["required", undefined],
  ]);
});

const KEYED = "table a (k int32, l int32) table b (k int32, l int32";
test.each([
  ["table a (bs references b[] required) table b ()", "72208 required"],
  ["table a (bs references b[] on delete cascade) table b ()", "72208 on delete cascade"],
  ["table a (b references b required on delete set null) table b ()", "72208 on delete set null"],
  ["singleton table a (b references b required) table b ()", "72208 required"],
  ["singleton table a (b references b on delete cascade) table b ()", "72208 on delete cascade"],
  ["singleton table a (n int32 required)", "72210 required"],
  [
    "table a (k int32, bs references b[] where a.k = b.k) table b (k int32, as references a[])",
    "72201 a.k = b.k",
  ],
  ["table a (n int32 deferred)", "72209 deferred"],
  ["table a (n int32 unique deferrable initially deferred)", "72005 deferrable"],
  ["table a (b references b not null) table b ()", "72005 not null"],
  ["table a (b references b @relation(onDelete: Cascade)) table b ()", "72005 @"],
  ["table a (b references b on delete restrict) table b ()", "72001 restrict"],
  ["table a (k int32 unique deferred) table b (k int32, a references a where a.k = b.k)", "72207 a.k = b.k"],
  [`${KEYED}, a references a where a.k = b.k and a.l = b.l)`, "72207 a.k = b.k and a.l = b.l"],
  [`${KEYED}, a references a where a.k = b.k and a.k = b.l)`, "72205 a.k = b.k and a.k = b.l"],
  [`${KEYED}) relationship r (a.bs -> b[], b.a -> a, using b(k, l), a(k))`, "72001 )"],
])("%s is a mistake", (text, expected) => expect(mistakes(text)).toEqual([expected]));
