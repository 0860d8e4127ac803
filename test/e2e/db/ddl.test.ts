import { expect, test } from "vitest";
import { fingerprint, program } from "../../runtime/disk/support.js";
import { EVERYTHING } from "../../runtime/disk/workload.js";
import { fill, rowsIn, workbench } from "./support.js";

const WARD = `database ward
table doctor (name string unique, patients references patient[])
table patient (name string, doctor references doctor)`;

async function ward() {
  const bench = workbench({ "ward.ddl": WARD });
  expect(await bench.db("load", "ward.ddl")).toEqual({ status: 0, output: "data has 0 rows in 2 tables.\n" });
  const app = program(WARD);
  const db = await app.open(bench.project.path("data"));
  await db.commit(() =>
    app.Patient.insert({ name: "Mia\x1b[2J", doctor: app.Doctor.insert({ name: "Lind" }) }),
  );
  await db.close();
  return bench;
}

test("load adds to a store and keeps every row", async () => {
  const { project, db } = workbench({ "more.ddl": "table extra (n int32) index by_nick on person(nick)" });
  const rows = await fill(project.path("data"));
  expect((await db("load", "more.ddl")).status).toBe(0);
  const now = await rowsIn(project.path("data"), `${EVERYTHING} table extra (n int32)`);
  expect(now.filter(({ length }) => length > 0)).toEqual(rows);
});

test.each([
  ["table ward.patient (age int8)", "table ward.patient (1 row)"],
  ["drop database ward", "table ward.doctor (1 row)"],
])("%s needs --force", async (script, loss) => {
  const { project, db } = await ward();
  project.write({ "a.ddl": script });
  const before = fingerprint(project.path("data"));
  expect(await db("load", "a.ddl")).toEqual({ status: 1, output: expect.stringContaining(loss) });
  expect(fingerprint(project.path("data"))).toEqual(before);
  expect((await db("load", "a.ddl", "--force")).status).toBe(0);
  expect((await db("export")).output).not.toContain("Mia");
});

test("a script with a mistake changes nothing, and makes no store", async () => {
  const { project, db } = workbench({ "a.ddl": "table a (x int32)\ntable b (y varchar)" });
  expect(await db("load", "a.ddl")).toEqual({
    status: 1,
    output: expect.stringMatching(/^a.ddl\(2,12\): error RW/),
  });
  expect(project.has("data")).toBe(false);
});

test("the shell lists, describes and shows rows from a pipe", async () => {
  const { pipe } = await ward();
  const script = [
    "use ward;",
    "table room (",
    "  size uint8",
    ");",
    "\\l",
    "\\lt p*",
    "\\ld",
    "\\lf name",
    "\\lr",
    "\\d doctor",
    "\\dd ward",
    "select * from patient;",
    "\\h",
    "\\q",
    "\\nothing",
  ];
  const { status, output } = await pipe(script.join("\r\n"), "shell");
  expect(status).toBe(0);
  await expect(output).toMatchFileSnapshot("shell.txt");
});

test.each([
  ["\\l\n\ntable a (x int);\ntable b ();", /input\(3,12\): error RW/],
  ["\\d docter", /no table "docter". Did you mean "doctor"\?/],
  ["\\x", /no command \\x/],
  ["drop table ward.patient", /add --force/],
])("the shell stops at %j", async (script, message) => {
  const { pipe } = await ward();
  expect(await pipe(script, "shell")).toEqual({ status: 1, output: expect.stringMatching(message) });
  expect((await pipe("\\l", "shell")).output.match(/^ward\./gm)).toHaveLength(2);
});

test("truncate empties tables, unlinks the rest, and gives no id again", async () => {
  const { project, db } = await ward();
  expect((await db("truncate", "doctor")).status).toBe(1);
  expect((await db("truncate", "doctor", "--force")).output).toBe("Removed 1 row.\n");
  expect(await rowsIn(project.path("data"), WARD)).toMatchObject([[], [{ rowId: 2, doctor: undefined }]]);
  await db("truncate", "--force");
  expect((await db("export")).output).toContain('"nextId":3');
});
