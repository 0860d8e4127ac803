import { expect, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { EVERYTHING, mistakes, relationshipsOf, schemaOf } from "./support.js";

test.each([
  ["one-to-many", "table c (p references p) table p (cs references c[])", ["p.cs[] c.p"]],
  ["one-to-one, parent first", "table b (a references a) table a (b references b)", ["b.a a.b"]],
  ["one-way to one", "table p (); table c (p references p)", ["p.?[] c.p"]],
  ["one-way to many", "table p (cs references c[]) table c ()", ["p.cs[] c.?"]],
  ["two one-way", "table p () table c (x references p, y references p)", ["p.?[] c.x", "p.?[] c.y"]],
  ["self", "table e (boss references e, staff references e[])", ["e.staff[] e.boss"]],
  ["self, one-to-one", "table n (next references n, prev references n)", ["n.next n.prev"]],
  ["self, one-way", "table n (next references n)", ["n.?[] n.next"]],
  [
    "using on one side settles the rest",
    "table a (ins references f[], outs references f[]) table f (from references a using a.outs, to references a)",
    ["a.ins[] f.to", "a.outs[] f.from"],
  ],
  [
    "a suffix leaves the other one-way",
    "table a (fs references f.x[]) table f (x references a, y references a)",
    ["a.fs[] f.x", "a.?[] f.y"],
  ],
  [
    "where, in either order",
    "table p (k int8 unique, cs references c[] where c.f = p.k) table c (f int8, p references p where p.k = c.f)",
    ["p.cs[] c.p k=f"],
  ],
  [
    "where without tables",
    "table p (k int8 unique) table c (f int8, p references p where k = f)",
    ["p.?[] c.p k=f"],
  ],
  [
    "where on a self link finds the unique side",
    "table e (id int8 unique, up int8, boss references e where e.id = e.up, staff references e[])",
    ["e.staff[] e.boss id=up"],
  ],
  [
    "a unique index serves a value link",
    "table p (k int8) table c (f int8, p references p where p.k = c.f) unique index i on p(k)",
    ["p.?[] c.p k=f"],
  ],
  [
    "a link pair, child first",
    "relationship r (c.p -> p, p.cs -> c[], using p(k), c(f)) table p (k int8 unique) table c (f int8)",
    ["p.cs[] c.p k=f"],
  ],
  [
    "across databases",
    "database x table t (); database y table t (o references x.t); relationship r (x.t.a -> y.t, t.b -> x.t)",
    ["x.t.?[] y.t.o", "x.t.a y.t.b"],
  ],
])("%s", (_, text, expected) => expect(relationshipsOf(schemaOf(text))).toEqual(expected));

test.each([
  ["table a (b references b); table b ()", ["72104 b"]],
  ["database x table a () database y table b (a references a)", ["72103 a"]],
  [
    "table a (k int8) table b (k int8) relationship r (a.bs -> b[], b.as -> a[], using a(k), b(k))",
    ["72201 a(k), b(k)"],
  ],
  ["table a (bs references b[]) table b (x references a, y references a)", ["72202 bs"]],
  ["table n (a references n, b references n, c references n)", ["72202 a"]],
  ["table n (twin references n using twin)", ["72203 twin"]],
  ["table a (bs references b[]) table b (x references a using bs, y references a using bs)", ["72203 bs"]],
  [
    "table a (p references b[], q references b[]) table b (x references a using z, y references a)",
    ["72203 z"],
  ],
  ["table a (b int8) table b () relationship r (a.b -> b, b.a -> a)", ["72102 b"]],
  [
    "table a (k int8 unique, b references b where a.k = b.k) table b (k int8, a references a)",
    ["72207 a.k = b.k"],
  ],
  [
    "table p (k int8) unique index i on p(k) table c (f int8, p references p where p.k = c.f); drop index i",
    ["72207 p.k = c.f"],
  ],
  [
    "table p (k int8 unique, cs references c[] where p.k = c.g) table c (f int8, g int8, p references p where p.k = c.f)",
    ["72205 p.k = c.f"],
  ],
  ["table p (k int unique) table c (f int32, p references p where p.k = c.f)", ["72004 int"]],
])("refuses %s", (text, expected) => expect(mistakes(text)).toEqual(expected));

test("every name that stands for a table, field or link is listed with its target", () => {
  const { schema, references } = parseSchema("app.ddl", EVERYTHING);
  for (const { span, target } of references) expect(EVERYTHING.slice(span.start, span.end)).toBe(target.name);

  const uses = (target: unknown) => references.filter((reference) => reference.target === target).length;
  const [portShip, sailor, customsShip, form] = schema.tables;
  expect([portShip, sailor, customsShip, form].map(uses)).toEqual([4, 8, 4, 5]);
  expect(form.fields.map(uses)).toEqual([3, 4, 2]);
  expect(portShip.links.slice(0, 2).map(uses)).toEqual([2, 1]);
});
