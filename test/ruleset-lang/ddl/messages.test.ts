import { expect, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { renderDiagnostics } from "../../../ruleset-lang/diagnostics/render.js";
import { mistakes, plain, schemaOf } from "./support.js";

const WRONG = {
  sql: `CREATE TABLE customer (
  id INT PRIMARY KEY AUTO_INCREMENT,
  name VARCHAR(80) NOT NULL,
  joined DATE DEFAULT now(),
  credit DECIMAL(10, 2),
  shop_id int32 REFERENCES shop(id),
  FOREIGN KEY (shop_id) REFERENCES shop(id)
);
ALTER TABLE customer ADD note text;
# the end
`,
  slips: `tabel shop (
\tname: string
\tstring town,
\topen boool,
\tcode string uniqe,
\ttags string[4],
\towner person,
\t"my notes" string,
\tshelves references shelve[]
table shelf (height int32, shop references shop)
index tall on shelf(hieght) where height > '2'
`,
  relationships: `table airport (code string, arrivals references flight[], departures references flight[])
table flight (origin references airport, pilots references pilot[])
table pilot (flights references flight[], base string, home references airport where pilot.base = airport.code)
table gate (terminal references terminal);
table terminal ()
`,
};

test.each(Object.entries(WRONG))("messages for %s", async (name, text) => {
  const { diagnostics } = parseSchema("app.ddl", text);
  const output = renderDiagnostics(diagnostics, { readText: () => text, pretty: true });
  await expect(output).toMatchFileSnapshot(`messages/${name}.txt`);
});

test.each([
  [
    "table t (a varchar(9) not null, b int?, c serial)",
    "table t (a string, b int32 optional, c int32 identity)",
  ],
  ["craete tabel t (a:string\n b int8[3], bool c)", "table t (a string, b int8[], c bool)"],
  ['table t ("order" int8 primary key\ntable u ()', "table t (order int8 unique) table u ()"],
  ["table t (u references U); table u ()", undefined],
  ["table t (u references u); table u ()", "table t (u references u) table u ()"],
  [
    "table p (k int8) table c (f int8, p references p where p.k = c.f)",
    "table p (k int8 unique) table c (f int8, p references p where p.k = c.f)",
  ],
])("the fixes for %s", (wrong, right) => {
  const fixes = parseSchema("app.ddl", wrong).diagnostics.flatMap(({ fixes }) => fixes.slice(0, 1));
  if (!right) return expect(fixes).toEqual([]);
  const fixed = fixes
    .sort((a, b) => b.span.start - a.span.start)
    .reduce((text, fix) => text.slice(0, fix.span.start) + fix.text + text.slice(fix.span.end), wrong);
  expect(plain(schemaOf(fixed))).toEqual(plain(schemaOf(right)));
});

test.each([
  ["table t (a$ int8, __proto__ int8, 2nd int8)", ["72006 a$", "72006 __proto__", "72006 2nd"]],
  ["table t (a int8; b int8) index i on t(b)", ["72001 ;"]],
  ["table t (a int8,, b) index i on t(a)", ["72001 ,", "72001 )"]],
  ["table t a int8, b int8) index i on t(b)", ["72001 a"]],
  ["table t (a int8 /* b int8)", ["72002 (", "72002 /*"]],
  ["table t (s string) index i on t(s) where s = 'x\ntable u ()", ["72002 'x"]],
  ["table t (s string) index i on t(s) where s", ["72304 s"]],
  ["drop table t drop database d use e drop relationship r", ["72103 t", "72106 d", "72106 e", "72106 r"]],
])("one message for each mistake in %s", (text, expected) => expect(mistakes(text)).toEqual(expected));
