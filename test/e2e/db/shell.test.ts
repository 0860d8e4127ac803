import { expect, test } from "vitest";
import { program } from "../../runtime/disk/support.js";
import { workbench } from "./support.js";

const CLINIC = `table visit (day int32)
database ward
table doctor (name string, age int32 optional)
table patient (name string)
index senior on doctor(name) where age >= 60 and name != 'O''Neil'`;

async function clinic() {
  const bench = workbench({ "clinic.ddl": CLINIC });
  await bench.db("load", "clinic.ddl");
  return { ...bench, shell: (script: string) => bench.pipe(script, "shell") };
}

test.each(["exit", "EXIT;", "quit -- done", "\\quit", "-- a comment\nexit", "table a (x int32)\nexit"])(
  "%j ends the shell",
  async (script) => {
    const { shell } = await clinic();
    expect(await shell(`${script}\n\\nothing`)).toEqual({ status: 0, output: "" });
  },
);

test("the words of commands are DDL within brackets, and nothing within a comment", async () => {
  const { shell } = await clinic();
  const { status, output } = await shell(
    "/* a;\nexit\n\\q\n*/ table door (\nexit\nbool); /* b */\n\\lf door",
  );
  expect(output).toMatch(/^door\.exit +\d+ +bool$/m);
  expect(status).toBe(0);
});

test.each([
  ["\\dt", ["visit", "ward.doctor", "ward.patient"]],
  ["\\d", ["visit", "ward.doctor", "ward.patient"]],
  ["\\dt *t", ["visit", "ward.patient"]],
  ["\\l ^pat", ["ward.patient"]],
  ["\\l (doctor|VISIT)$", ["visit", "ward.doctor"]],
  ["\\l [dp].+", ["ward.doctor", "ward.patient"]],
  ["\\l doctors?", ["ward.doctor"]],
  ["\\l 'd.ctor'", ["ward.doctor"]],
  ["\\lf ^a\\w{2}$", ["ward.doctor.age"]],
  ["\\li", ["senior"]],
])("%s lists %j", async (script, names) => {
  const { output } = await (await clinic()).shell(script);
  expect(output.match(/^\S+/gm)!.slice(2)).toEqual(names);
});

test.each([
  ["\\l x*", 0, "No table matches x*"],
  ["\\l *x", 0, "No table matches *x"],
  ["\\l (doc", 1, "(doc is not a regular expression"],
  ["\\dd wart", 1, 'no database "wart". Did you mean "ward"?'],
  ["\\dt doctor", 0, "Table ward.doctor, 0 rows"],
  ["\\d doctor", 0, "age >= 60 and name != 'O''Neil'"],
  ["help", 0, "List the tables"],
])("%s gives status %i and says %s", async (script, status, text) => {
  expect(await (await clinic()).shell(script)).toEqual({ status, output: expect.stringContaining(text) });
});

test("\\d says which fields are derived", async () => {
  const { output } = await (await clinic()).shell("create table bill (total int32 derived);\n\\d bill");
  expect(output).toMatch(/^total +int32 derived/m);
});

test("a bare \\dd describes the database in use, or else everything", async () => {
  const { shell } = await clinic();
  const headings = async (script: string) =>
    (await shell(script)).output.match(/^(?:Table|Database) [\w.]+/gm);
  const ward = ["Database ward", "Table ward.doctor", "Table ward.patient"];
  expect(await headings("\\dd")).toEqual(["Table visit", ...ward]);
  expect(await headings("use ward;\n\\dd")).toEqual(ward);
});

test("\\l shows the type id that programs see", async () => {
  const { output } = await (await clinic()).shell("\\l");
  expect(output).toMatch(new RegExp(`^ward.doctor +${program(CLINIC).Doctor.typeId} `, "m"));
});

test("columns line up by the width that characters take on a terminal", async () => {
  const { shell, pipe } = await clinic();
  await pipe("name,age\n山田太郎,1\nZoe\u0308,2\n👩‍⚕️,3", "import", "-", "--table", "doctor");
  expect((await shell("\\r doctor")).output.split("\n").slice(1, 5)).toEqual([
    "-----  --------  ---",
    "1      山田太郎  1",
    "2      Zoe\u0308       2",
    "3      👩‍⚕️        3",
  ]);
  await pipe(`name\n${"😀".repeat(40)}`, "import", "-", "--table", "patient");
  expect((await shell("\\r patient")).output).toContain(`  ${"😀".repeat(29)}…\n`);
});

test.each([
  "a > 1 and (s = 'it''s' or s is null)",
  "not (a = 1) or s is not null",
  "a != -2 and b < 9007199254740993 and known(a, s)",
])("the catalog gives the condition %s", async (condition) => {
  const app = program(`table t (a int32, b int64, s string optional)
    index some on t(a) where ${condition}
    index every on t(b)`);
  const { catalog } = await app.open(undefined, { functions: { known: () => true } });
  expect(catalog.index("some")?.condition).toBe(condition);
  expect(catalog.index("every")).not.toHaveProperty("condition");
});
