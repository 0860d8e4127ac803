import { expect, test } from "vitest";
import { TYPED, TYPED_ROWS } from "../../runtime/field-types/stores.js";
import { version } from "../../runtime/history/support.js";
import { workbench } from "./support.js";

const rowsOf = async (ddl: string, path: string) => (await version(ddl).run(path)).rows;

test("CSV and JSON Lines carry every type out and in again, and the shell shows it", async () => {
  const { project, db, pipe } = workbench();
  await version(TYPED).run(project.path("data"), ({ T }) => TYPED_ROWS.map((row) => T.insert(row)));
  const [csv, dump] = [(await db("export", "--table", "t")).output, (await db("export")).output];
  for (const text of [csv, dump, (await pipe("select * from t\n", "shell")).output])
    expect(text).toContain("2026-01-31T09:30:00.001Z");
  await pipe(dump, "import", "-", "--path", "copy");
  await pipe(csv, "import", "-", "--table", "t", "--path", "copy");
  expect(JSON.stringify(await rowsOf(TYPED, project.path("copy")))).toBe(
    JSON.stringify([...TYPED_ROWS, ...TYPED_ROWS]),
  );
});

test("a store that the shell makes has format 2 once it uses what the first release lacks", async () => {
  const { db, pipe } = workbench();
  const format = async () => JSON.parse((await db("export")).output.split("\n")[0]).rulewright;
  await pipe("table a (n int8);", "shell");
  expect(await format()).toBe(1);
  expect((await pipe("table b (e enum(x, y) default y);\n\\d b\n", "shell")).output).toContain(
    "enum(x, y) default 'y'",
  );
  expect(await format()).toBe(2);
});

/** Imports one column beside a name, and gives its values or the refusal. */
async function column(type: string, cells: string[], ...options: string[]) {
  const ddl = `table t (name string, v ${type})`;
  const { project, pipe } = workbench();
  await version(ddl).run(project.path("data"));
  const csv = ["name,v", ...cells.map((cell) => `x,${cell.includes(",") ? `"${cell}"` : cell}`)].join("\n");
  const { status, output } = await pipe(csv, "import", "-", "--table", "t", ...options);
  const values = (await rowsOf(ddl, project.path("data"))).map(({ v }) => v);
  if (status !== 0) expect(values).toEqual([]);
  return status === 0 ? values : output;
}

const [DAY, EVENING] = [Date.UTC(2026, 1, 1), Date.UTC(2026, 1, 1, 21, 30)];

test.each<[string, string[], unknown[], ...string[]]>([
  [
    "timestamp",
    ["2026-02-01", "2026/2/1", "01.02.2026", "1-Feb-2026", "Sunday, February 1, 2026"],
    Array(5).fill(DAY),
  ],
  [
    "timestamp",
    ["2026-02-01 21:30", "2026-02-01T22:30:00+01:00", "1 Feb 2026 9:30:00\u202fPM", `${EVENING}`],
    Array(4).fill(EVENING),
  ],
  ["timestamp", ["2/1/2026 12:00 AM", "1/31/2026"], [DAY, DAY - 86_400_000]],
  ["timestamp", ["1/2/26"], [DAY], "--date-order", "dmy", "--first-year", "1950"],
  ["timestamp", ["2026-02-01 22:30"], [EVENING], "--time-zone", "Europe/Berlin"],
  ["decimal(2)", ["$1,234.50", "($0.10)", "-$3", "0.75-", "1.005"], [1234.5, -0.1, -3, -0.75, 1.01]],
  ["decimal(2)", ["1.234,50 €"], [1234.5], "--decimal-comma"],
  [
    "enum(draft, sent_back, true) default sent_back",
    [" Draft", "Sent back", "TRUE", ""],
    ["draft", "sent_back", "true", "sent_back"],
  ],
])("CSV reads %s from %j", async (type, cells, values, ...options) => {
  expect(await column(type, cells, ...options)).toEqual(values);
});

test.each<[string, string[], string, ...string[]]>([
  ["timestamp", ["1/2/2026"], 'row 2, column 2 (v): "1/2/2026" is ambiguous. Add --date-order dmy'],
  [
    "timestamp",
    ["13/2/2026", "2/13/2026"],
    'the day first in "13/2/2026", and the month first in "2/13/2026"',
  ],
  ["timestamp", ["1-Feb-26"], "--first-year"],
  ["timestamp", ["46054"], "could count days, seconds or milliseconds"],
  ["timestamp", ["2026-02-30"], "not in the calendar"],
  ["timestamp", ["2026-10-25 02:30"], "occurs twice in Europe/Berlin", "--time-zone", "Europe/Berlin"],
  ["timestamp", ["2026-02-01"], '"Mars" is no time zone', "--time-zone", "Mars"],
  ["decimal(2)", ["$1", "€1"], "is in €, and an earlier row in $"],
  ["enum(ab, AB)", ["Ab"], 'could be "ab" or "AB"'],
  ["enum(paid)", ["payed"], 'expected one of "paid", but found "payed"'],
  ["string required", [""], "this field is required"],
])("CSV refuses %s from %j", async (type, cells, message, ...options) => {
  expect(await column(type, cells, ...options)).toContain(message);
});
