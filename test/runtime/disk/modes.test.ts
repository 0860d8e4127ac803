import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TestClock } from "../../../runtime/index.js";
import { refusal } from "../../support/database.js";
import { crashCopy, dice, fingerprint, program, scratch, visible } from "./support.js";
import { EVERYTHING, transact } from "./workload.js";

const DDL = "table t (n int32, due double)";

async function storeWithRow() {
  const path = scratch();
  const app = program(DDL);
  const db = await app.open(path);
  await db.commit(() => app.T.insert({ n: 1 }));
  await db.close();
  return path;
}

test("load-only reads the store and never writes it, and reset starts it empty", async () => {
  const path = await storeWithRow();
  const before = fingerprint(path);
  const app = program(DDL);
  const loaded = await app.open(path, { persistence: "load-only" });
  expect(await loaded.commit(() => ++app.T.list().first().n)).toBe(2);
  await loaded.close();
  expect(fingerprint(path)).toEqual(before);

  await (await app.open(path, { persistence: "reset" })).close();
  await app.open(path);
  expect(app.T.list().size).toBe(0);
});

test("a reader follows the writer, with the same row objects, and cannot write", async () => {
  const path = scratch();
  const [writing, reading] = [program(EVERYTHING), program(EVERYTHING)];
  const writer = await writing.open(path);
  const first = await writer.commit(() => writing.Team.insert());
  const reader = await reading.open(path, { readOnly: true });
  const copy = reading.Team.get(first.rowId);
  refusal("read_only", () => reader.transaction(() => reading.Team.insert()));
  const roll = dice(3);
  for (let round = 0; round < 30; round++) {
    for (let i = 0; i < 5; i++) transact(writer, writing, roll);
    await writer.idle();
    await reader.refresh();
    expect(visible(reading, reader)).toEqual(visible(writing, writer));
    expect(copy.exists).toBe(first.exists);
  }
});

test("a reader is told when the writer's schema has outgrown its own", async () => {
  const path = scratch();
  await (await program(DDL).open(path)).close();
  const reader = await program(DDL).open(path, { readOnly: true });
  await program(`${DDL} table extra (a int32)`).open(path);
  await expect(reader.refresh()).rejects.toMatchObject({ code: "schema_mismatch" });
});

test("a URL of another kind does not become a folder", async () => {
  await expect(program(DDL).open("mysql://127.0.0.1/app")).rejects.toMatchObject({ code: "invalid_option" });
});

test("a reader needs a store to read", async () => {
  await expect(program(DDL).open(scratch(), { readOnly: true })).rejects.toMatchObject({
    code: "store_not_found",
  });
});

test.runIf(process.platform !== "win32").each([
  [undefined, 0o700, 0o600],
  ["group", 0o770, 0o660],
] as const)("with access %s, the files have the right modes", async (access, folder, file) => {
  const path = scratch();
  await program(DDL).open(path, { access });
  const modeOf = (name: string) => fs.statSync(join(path, name)).mode & 0o777;
  expect(modeOf(".")).toBe(folder);
  expect(new Set(fs.readdirSync(path).map(modeOf))).toEqual(new Set([file]));
});

test("an overdue time fires once, across restarts", async () => {
  const path = scratch();
  const rules = "ruleset r { on_time(t.due) { n++; } }";
  const counts = [];
  for (const now of [0, 5000, 9000]) {
    const app = program(DDL, rules);
    const db = await app.open(path, { clock: new TestClock(now) });
    if (now === 0) db.transaction(() => app.T.insert({ due: 1000 }));
    await db.idle();
    counts.push(app.T.list().first().n);
    await db.close();
  }
  expect(counts).toEqual([0, 1, 1]);
});

test("an effect starts only once its commit is stored", async () => {
  const path = scratch();
  const copies: string[] = [];
  const app = program(DDL, "ruleset r { on_insert(t) { n = 7; after_commit(crash); } }", {
    crash: () => copies.push(crashCopy(path)),
  });
  const db = await app.open(path);
  db.transaction(() => app.T.insert());
  await db.close();
  const later = program(DDL);
  await later.open(copies[0]);
  expect(later.T.list().first().n).toBe(7);
});

test("the catalog finds each part by name or id", async () => {
  const app = program(EVERYTHING);
  const { catalog } = await app.open(undefined);
  expect(catalog.table(app.Team.typeId)).toBe(catalog.table("team"));
  expect(catalog.field("team.serial")).toMatchObject({ type: "int32", identity: true, unique: true });
  expect(catalog.index("visible_nick")).toMatchObject({
    table: "person",
    fields: ["nick"],
    conditional: true,
  });
  for (const relationship of catalog.relationships)
    expect(catalog.relationship(relationship.id)).toBe(relationship);
  expect(catalog.table("nothing")).toBeUndefined();
});
