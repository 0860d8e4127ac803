import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DiskStore } from "../../../runtime/persistence/disk/disk-store.js";
import { workbench } from "./support.js";
import { scratch } from "../../runtime/disk/support.js";
import { billingProgram, expectWhole, fixture, RULES } from "../../runtime/history/fixture.js";
import { withoutFingerprints } from "../../runtime/history/support.js";

const WITH_ANOTHER_RULE = RULES.replace("on_insert", 'on_insert(bill) { log("new"); }\non_insert');

async function imported(format: number) {
  const bench = workbench({ "more.ddl": "create table extra (n int32)" });
  expect((await bench.pipe(fixture(`format-${format}.jsonl`), "import", "-")).status).toBe(0);
  return { ...bench, path: bench.project.path("data") };
}

test("a folder of format 2 opens whole", async () => {
  const path = scratch();
  fs.mkdirSync(path);
  fs.writeFileSync(join(path, "data.mdb"), fixture("format-2/data.mdb"));
  await expectWhole(path, WITH_ANOTHER_RULE);
});

test.each([1, 2])(
  "an export of format %i keeps its format and all that it holds, and opens whole",
  async (format) => {
    const { db, project } = await imported(format);
    await db("backup", "copy");
    const lines = (text: string) =>
      text
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    expect(lines((await db("export", "--path", "copy")).output)).toEqual(
      lines(`${fixture(`format-${format}.jsonl`)}`),
    );
    await expectWhole(project.path("copy"));
  },
);

test("only a writer raises the format", async () => {
  const { db, path } = await imported(1);
  const format = async () => JSON.parse((await db("export")).output.split("\n")[0]).rulewright;
  for (const options of [{ readOnly: true }, { persistence: "load-only" }]) {
    await (await billingProgram().open(path, options)).close();
  }
  expect(await format()).toBe(1);
  await billingProgram().run(path);
  expect(await format()).toBe(2);
});

test("firings of format 1 run under the first release's JavaScript, and wait if a rule has joined theirs", async () => {
  const { path } = await imported(1);
  expect(await billingProgram(WITH_ANOTHER_RULE).run(path)).toMatchObject({
    lines: ["remind 2"],
    warnings: [expect.stringContaining("billing.1_bill,"), expect.stringContaining("billing.2_bill,")],
  });
  expect((await withoutFingerprints(billingProgram()).run(path)).lines).toEqual(["charge 2", "greet"]);
});

test("a change of schema by rulewright db keeps the history and the known rulesets", async () => {
  const { db, path } = await imported(2);
  const before = (await new DiskStore(path).read())!;
  expect((await db("load", "more.ddl")).status).toBe(0);
  expect(await new DiskStore(path).read()).toMatchObject({
    rulesets: before.rulesets,
    firings: before.firings,
    history: { schemas: [before.history!.schemas[0], {}], usedEntries: ["drop bill.net"] },
  });
});

test("an export whose history is damaged is refused", async () => {
  const damaged = `${fixture("format-2.jsonl")}`.replace('"renamed":[]', '"renamed":1');
  expect(await workbench().pipe(damaged, "import", "-")).toMatchObject({
    status: 1,
    output: expect.stringMatching(/line 1: history is not laid out/),
  });
});
