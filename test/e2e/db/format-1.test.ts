// format-1/library.jsonl was exported by release 0.1.0. Never write it again: it stands for users' files.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { program } from "../../runtime/disk/support.js";
import { rowsIn, workbench } from "./support.js";

const fixture = (name: string) => readFileSync(new URL(`format-1/${name}`, import.meta.url), "utf8");
const [DDL, DUMP] = [fixture("library.ddl"), fixture("library.jsonl")];
const RULES = `ruleset desk {
  remind: on_time(loan.due) { log("due", title); }
  moved: on_update(member.email) { log("moved", rule_context.old?.email, email); }
}`;

async function imported() {
  const bench = workbench({ "library.jsonl": DUMP });
  expect(await bench.db("import", "library.jsonl")).toEqual({
    status: 0,
    output: "Imported 6 rows in 4 tables.\n",
  });
  return { ...bench, path: bench.project.path("data") };
}

test("a dump in format 1 brings back its values, links and databases", async () => {
  const { path, pipe } = await imported();
  expect((await rowsIn(path, DDL)).flat().sort((a, b) => a.rowId - b.rowId)).toEqual([
    { rowId: 1, number: 1, email: "ada@example.org", nickname: 'Ädä "A"\n', loans: [6, 5], card: 4 },
    { rowId: 2, number: 2, email: "bo@example.org", nickname: null, loans: [] },
    { rowId: 4, serial: 2n ** 64n - 1n, member: 1 },
    { rowId: 5, title: "Atlas", due: 1.9e12, fines: [0.5, -0, NaN], returned: false, member: 1 },
    { rowId: 6, title: "Botany", due: 2.1e12, fines: [], returned: false, member: 1 },
    { rowId: 7, email: "bo@example.org", member: 2 },
  ]);
  expect((await pipe("\\ld\n\\li", "shell")).output).toMatch(/^archive +0$[^]*returned = false/m);
});

test("its pending firing runs, a used time does not fire again, and its counters go on", async () => {
  const { path } = await imported();
  const lines: string[] = [];
  const app = program(DDL, RULES, { log: (...parts: unknown[]) => lines.push(parts.join(" ")) });
  const clock = new TestClock(2e12);
  const db = await app.open(path, { clock });
  await db.idle();
  clock.advance(2e11);
  await db.idle();
  expect(lines).toEqual(["moved ada@old.example ada@example.org", "due Botany"]);
  expect(await db.commit(() => app.Member.insert({ email: "cy@example.org" }))).toMatchObject({
    rowId: 8,
    number: 4,
  });
});
