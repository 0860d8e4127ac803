import { expect, test } from "vitest";
import { program } from "../../runtime/disk/support.js";
import { rowsIn, workbench } from "./support.js";

const PARTS = "table part (id int32 identity, name string unique, unit_price double, in_stock bool)";

async function imported(csv: string | Uint8Array, ...options: string[]) {
  const { project, db } = workbench({ "in.csv": csv });
  await (await program(PARTS).open(project.path("data"))).close();
  const { status, output } = await db("import", "in.csv", "--table", "part", ...options);
  const [rows] = await rowsIn(project.path("data"), PARTS);
  return {
    status,
    output,
    db,
    rows: rows.map(({ id, name, unit_price, in_stock }) => [id, name, unit_price, in_stock]),
  };
}

const CSV = "name,unit_price,in_stock\ncafé,1.5,true\n€,-2,false\n";

test.each<[string, string | Uint8Array, ...string[]]>([
  ["a mark and CRLF", `\ufeff${CSV.replaceAll("\n", "\r\n")}`],
  ["UTF-16 and tabs", Buffer.from(`\ufeff${CSV.replaceAll(",", "\t")}`, "utf16le")],
  ["a code page", Buffer.from(CSV.replace("€", "\x80"), "latin1"), "--encoding", "windows-1252"],
  [
    "a title, other case and empty rows",
    'Name\n"Spring\n\nIn Stock;NAME;Unit Price;\n;;;\nTRUE;café; 1.5;\n\nno;€;-2',
  ],
  ["decimal commas", CSV.replaceAll(",", ";").replace(".", ","), "--decimal-comma"],
])("CSV with %s", async (_, csv, ...options) => {
  expect((await imported(csv, ...options)).rows).toEqual([
    [1, "café", 1.5, true],
    [2, "€", -2, false],
  ]);
});

test.each<[string | Uint8Array, string]>([
  [`${CSV}x,cheap,true`, 'row 4, column 2 (unit_price): expected a number, but found "cheap"'],
  [`${CSV}x,"1,5",true`, 'row 4, column 2 (unit_price): "1,5" is ambiguous'],
  [`${CSV}x,1,5,true`, "row 4, column 3 (in_stock)"],
  [`${CSV}x,1`, "row 4, column 3 (in_stock): the row ends"],
  [`${CSV}café,1,true`, "row 4, column 1 (name): another row already has"],
  [`${CSV}x,"1,true`, "row 4, column 2: a quote is never closed"],
  [
    CSV.replace("in_stock", "in_stok"),
    'row 1, column 3: part has no field "in_stok". Did you mean "in_stock"?',
  ],
  ["a,b\n1,2", "no header"],
  [Buffer.from(CSV, "latin1"), "line 2: this is not UTF-8"],
])("a faulty CSV file adds nothing: %#", async (csv, message) => {
  expect(await imported(csv)).toMatchObject({
    status: 1,
    output: expect.stringContaining(message),
    rows: [],
  });
});

test("exported text never becomes a formula", async () => {
  const { db } = await imported('name,unit_price\n=1+1,-1\n@a,1\n" +b",1\n\'\'=c,1\n"x;=1",1');
  const cells = (await db("export", "--table", "part")).output
    .split("\n")
    .slice(1, -1)
    .map((line) => line.split(",").slice(2, 4).join());
  expect(cells).toEqual(["'=1+1,-1", "'@a,1", "' +b,1", "''=c,1", '"x;=1",1']);
});

test("rows above a second header are never taken for a title", async () => {
  expect(
    (await (await imported("name\na\nb\nname,unit_price\nc,3\n")).db("export", "--table", "part")).output,
  ).not.toContain(",c,");
});

test("a space after each separator is no part of the text", async () => {
  const { db } = await imported('unit_price, name\n1, bolt\n2, "nut, large"\n');
  expect((await db("export", "--table", "part")).output).toMatch(/,bolt,[^]*,"nut, large",/);
});

/** Imports into a table with these fields, and gives the values of its rows. */
async function read(fields: string, csv: string, ...options: string[]) {
  const { db, pipe } = workbench({ "t.ddl": `table t (${fields})` });
  await db("load", "t.ddl");
  const { status, output } = await pipe(csv, "import", "-", "--table", "t", ...options);
  const lines = (await db("export")).output.trim().split("\n").slice(1, -1);
  return { status, output, rows: lines.map((line) => Object.values(JSON.parse(line).fields)) };
}

const SCORES = "name string, score double";
const NOTES = "name string, note string optional";
const NAMES = "name string";
const PLACES = "name string, city string";

// prettier-ignore
test.each<[string, string, unknown[][], ...string[]]>([
  [SCORES, "name,score\nA,1.234", [["A", 1.234]]],
  [SCORES, "name;score\nA;1.234\nB;0.125", [["A", 1.234], ["B", 0.125]]],
  [SCORES, "name;score\nA;1.234\nB;1,200.5", [["A", 1.234], ["B", 1200.5]], "--decimal-point"],
  [SCORES, "name;score\nA;1.234\nB;-1.200.000,5", [["A", 1234], ["B", -1200000.5]], "--decimal-comma"],
  [SCORES, "name;score\nA;1\u202f234\nB;1'200.5", [["A", 1234], ["B", 1200.5]]],
  [SCORES, 'name,score\nA,"1,234.5"\nB,－１２．５\nC,-inf', [["A", 1234.5], ["B", -12.5], ["C", "-Infinity"]]],
  [NOTES, 'name,note\nA,""\nB,', [["A", ""], ["B", null]]],
  [NOTES, '"name","note"\n"A",""', [["A", null]], "--quoted-empty", "null"],
  [NOTES, '"name","note"\n"A",""', [["A", ""]], "--quoted-empty", "text"],
  ["n double", "n\n1,5", [[1.5]], "--decimal-comma"],
  ["n int64", "n\n1.000", [["1000"]], "--decimal-comma"],
  [SCORES, "sep=:\nname:score\nA:1", [["A", 1]]],
  [PLACES, 'name,city\nA,B\n\ufeff"Name","City"\nC,D', [["A", "B"], ["C", "D"]]],
  [PLACES, "name,city\nA,B\n\x1a\n\x1aname,city\nC,D", [["A", "B"], ["C", "D"]]],
  [PLACES, "name,city\nname,city", [["name", "city"]], "--extra-rows", "keep"],
  [PLACES, "name,city\nname,Oslo", [["name", "Oslo"]]],
  [NAMES, "name\nA\nname\nB", [["A"], ["B"]], "--extra-rows", "skip"],
  [SCORES, "name,score\nA,1\nTotal,1\n", [["A", 1]], "--extra-rows", "skip"],
  [SCORES, "name,score\nTotal,1\nA,2\n", [["Total", 1], ["A", 2]]],
  [NAMES, 'name\nA\n""\n\n" "\n', [["A"], [""], [" "]]],
  [PLACES, 'name,city\n"",""\n,\n', [["", ""]]],
  ["n int32 optional", 'n\n1\n""\n', [[1], [null]]],
  [SCORES, '"name","score"\n"",""\n"A","1"', [["A", 1]]],
  [NAMES, "name\r\nA\r\n\x1a", [["A"]]],
  [NAMES, "name\r\nA\r\n\x1a\r\n", [["A"]]],
  [NAMES, 'name\n"A"\x1a\0\0', [["A"]]],
  [SCORES, 'name,score\n5" nail,1\n2" x 4",2\n"6"" nail",3', [['5" nail', 1], ['2" x 4"', 2], ['6" nail', 3]]],
  [SCORES, "name,Last Seen,score,\nA,x,1,y", [["A", 1]], "--ignore-column", "last seen", "--ignore-column", "4"],
  [SCORES, "name,score,score\nA,x,1", [["A", 1]], "--ignore-column", "2"],
])("(%s) reads %j", async (fields, csv, rows, ...options) => {
  expect(await read(fields, csv, ...options)).toMatchObject({ status: 0, rows });
});

// prettier-ignore
test.each<[string, string, RegExp, ...string[]]>([
  [SCORES, "name;score\nA;1.234\nB;7", /row 2, column 2 \(score\): "1.234" is ambiguous.*--decimal-point.*--decimal-comma/],
  [SCORES, "name\tscore\nA\t-12.500", /"-12.500" is ambiguous/],
  ["a double, b double", "a;b\n1.5;1.234", /column 2 \(b\): "1.234" is ambiguous/],
  [NOTES, '"name","note"\n"A",""', /row 2, column 2 \(note\): every cell is in quotes.*--quoted-empty/],
  [SCORES, "name;score\nA;1.234,5", /"1.234,5" is ambiguous/],
  ["n double", "n\n1.234", /"1.234" is ambiguous/],
  [SCORES, "name;score\nA;1.5", /"1.5" is not written like 1.234,5/, "--decimal-comma"],
  [SCORES, "name;score\nA;1,20", /"1,20" is not written like 1,234.5/, "--decimal-point"],
  [SCORES, "name;score\nA;12 34", /expected a number, but found "12 34"/],
  [NAMES, "name\nA\nname", /row 3: this row repeats the header.*--extra-rows skip.*--extra-rows keep/],
  [PLACES, "name,city\nA,B\ncity,name\nD,C", /row 3: this row looks like a header with other columns/],
  [PLACES, "Report,\nname,city\nA,B\nReport,\nname,city", /row 4: this row repeats a line above/],
  [SCORES, "name,score\nA,1\nTotal,1\n\n", /row 3: this row looks like the total/],
  ["n int32", 'n\n""', /row 2, column 1 \(n\): expected .* but found nothing/],
  [PLACES, 'name,city\nA,"5" nail"', /row 2, column 2: a quote is out of place/],
  [PLACES, 'name,city\n "A,B"', /row 2, column 1: a quote is out of place/],
  [SCORES, "name,notes,score\nA,x,1", /row 1, column 2: t has no field "notes".*--ignore-column notes/],
  [SCORES, "name,score,\nA,1,x", /row 2, column 3: "x" stands in .*--ignore-column 3/],
  [SCORES, "name,notes\nA,x", /no column "note" to ignore. Did you mean "notes"/, "--ignore-column", "note"],
])("(%s) refuses %j", async (fields, csv, message, ...options) => {
  expect(await read(fields, csv, ...options)).toEqual({ status: 1, output: expect.stringMatching(message), rows: [] });
});

test("a row that is left out is reported", async () => {
  expect((await read(PLACES, "name,city\nA,B\nname,city")).output).toBe(
    "Left out row 3, which repeats the header.\nImported 1 row.\n",
  );
});

test("an export is read back whole, whatever its text looks like", async () => {
  const { db, pipe } = workbench({ "t.ddl": `table t (${SCORES})` });
  await db("load", "t.ddl");
  await db("load", "t.ddl", "--path", "copy");
  await pipe(
    'name,score\nname,1.234\n"",1\n"a\x1a",2\nTotal,3',
    "import",
    "-",
    "-t",
    "t",
    "--extra-rows",
    "keep",
  );
  const { output } = await db("export", "-t", "t");
  expect(await pipe(output, "import", "-", "-t", "t", "--path", "copy")).toEqual({
    status: 0,
    output: "Imported 4 rows.\n",
  });
  expect((await db("export", "-t", "t", "--path", "copy")).output).toBe(output);
});
