import { exec, execFileSync } from "node:child_process";
import fs from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { fingerprint, program } from "../../runtime/disk/support.js";
import { EVERYTHING } from "../../runtime/disk/workload.js";
import { fill, rowsIn, workbench } from "./support.js";

test("JSON Lines lose nothing", async () => {
  const { project, db } = workbench();
  const rows = await fill(project.path("data"));
  expect(await db("export", "all.jsonl")).toEqual({ status: 0, output: "" });
  expect((await db("import", "all.jsonl", "--path", "copy")).status).toBe(0);
  expect(await rowsIn(project.path("copy"))).toEqual(rows);
  expect((await db("export", "--path", "copy")).output).toBe(project.read("all.jsonl"));
  expect(await db("import", "all.jsonl")).toEqual({ status: 1, output: expect.stringContaining("--force") });
});

let dump: Promise<string> | undefined;

test.each([
  [(text: string) => text.replace(/\{"end.*\n/, ""), /cut short/],
  [(text: string) => text.replace(/"nick":\d+/, '"nick":300'), /line \d+: field nick takes .* not 300/],
  [(text: string) => text.replace(/"nick":/, '"nik":'), /line \d+: person has no field or link "nik"/],
  [(text: string) => text.replace(/"to":\d+/, '"to":99999'), /row 99999, which is not there/],
  [(text: string) => text.replace(/"serial":\d+/g, '"serial":1'), /must be unique/],
  [(text: string) => text.replace('"type":"uint8"', '"type":"date"'), /line 1: the schema is not valid/],
  [(text: string) => text.replace('{"end"', "{end"), /line \d+: this is not JSON/],
])("a faulty export is refused whole: %#", async (spoil, message) => {
  const { project, db, pipe } = workbench();
  dump ??= fill(project.path("data")).then(async () => (await db("export")).output);
  const result = await pipe(spoil(await dump), "import", "-", "--path", "copy");
  expect(result).toEqual({ status: 1, output: expect.stringMatching(message) });
  expect(project.has("copy")).toBe(false);
});

test("CSV keeps every kind of value", async () => {
  const { project, db } = workbench({ "s.ddl": EVERYTHING });
  const fields = (tables: any[][]) =>
    tables
      .flat()
      .filter((row) => "double_0" in row)
      .map((row) => ({ ...row, rowId: 0, team: 0 }));
  // UTF-8 has no place for half of a surrogate pair, except as an escape within an array.
  const wellFormed = (row: any) => ({
    ...row,
    string_0: row.string_0.toWellFormed(),
    string_1: row.string_1?.toWellFormed() ?? null,
  });
  const rows = fields(await fill(project.path("data")));
  await db("export", "notes.csv", "--table", "note");
  await db("load", "s.ddl", "--path", "copy");
  expect((await db("import", "notes.csv", "--table", "note", "--path", "copy")).output).toBe(
    `Imported ${rows.length} rows.\n`,
  );
  expect(fields(await rowsIn(project.path("copy")))).toEqual(rows.map(wellFormed));
});

test.runIf(process.platform !== "win32")(
  "an export goes through a link or a pipe, and never over a store",
  async () => {
    const { project, db } = workbench({ real: "old" });
    const rows = await fill(project.path("data"));
    const { output } = await db("export");
    fs.symlinkSync("real", project.path("latest"));
    await db("export", "latest");
    expect(project.read("real")).toBe(output);

    execFileSync("mkfifo", [project.path("pipe")]);
    const reading = promisify(exec)("cat pipe > piped", { cwd: project.folder });
    await db("export", "pipe");
    await reading;
    expect(project.read("piped")).toBe(output);

    expect((await db("export", "data/data.mdb")).status).toBe(1);
    expect(await rowsIn(project.path("data"))).toEqual(rows);
  },
);

test.runIf(process.platform !== "win32")("a backup is open to the group if the store is", async () => {
  const { project, db } = workbench({ "a.ddl": "table t (n int32)" });
  await db("load", "a.ddl", "--access", "group");
  await db("backup", "copy");
  expect(fs.statSync(project.path("copy/data.mdb")).mode & 0o777).toBe(0o660);
});

test("backup and verify work beside the writer, and nothing overwrites a store", async () => {
  const { project } = workbench();
  const db = (...args: string[]) => project.rulewright("db", ...args);
  const rows = await fill(project.path("data"));
  await program(EVERYTHING).open(project.path("data"));
  expect(await db("verify")).toEqual({ status: 0, output: expect.stringContaining("is sound") });
  expect((await db("backup", "copy")).status).toBe(0);
  expect(await rowsIn(project.path("copy"))).toEqual(rows);
  expect((await db("backup", "data")).output).toContain("holds a store already");
  expect((await db("truncate", "--force")).output).toContain(`process ${process.pid}`);
});

test("compact and rebuild write a new store, and leave the original", async () => {
  const { project, db } = workbench();
  const rows = await fill(project.path("data"));
  const file = project.path("data/data.mdb");
  expect((await db("compact", "small")).status).toBe(0);
  expect(fs.statSync(project.path("small/data.mdb")).size).toBeLessThan(fs.statSync(file).size);
  expect(await rowsIn(project.path("small"))).toEqual(rows);

  const bytes = fs.readFileSync(file);
  fs.writeFileSync(file, Buffer.from(bytes).fill(0, 0, 8192));
  const damaged = fingerprint(project.path("data"));
  expect(await db("verify")).toEqual({ status: 1, output: expect.stringContaining("is damaged") });
  expect((await db("rebuild", "whole")).status).toBe(0);
  expect(await rowsIn(project.path("whole"))).toEqual(rows);
  expect(fingerprint(project.path("data"))).toEqual(damaged);

  fs.writeFileSync(file, bytes.subarray(0, bytes.length / 2));
  expect(await db("rebuild", "part")).toEqual({ status: 0, output: expect.stringContaining("may be lost") });
  expect((await db("verify", "--path", "part")).status).toBe(0);
});
