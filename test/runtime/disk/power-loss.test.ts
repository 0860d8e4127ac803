// A loss of power keeps any part of the pages that were written and not yet flushed.

import fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { dice, program, scratch, visible } from "./support.js";
import { EVERYTHING, transact } from "./workload.js";

const machine = vi.hoisted(() => ({ boot: "first" }));
vi.mock("../../../runtime/persistence/disk/processes.js", async (original) => {
  const processes: any = await original();
  return { ...processes, thisProcess: () => ({ ...processes.thisProcess(), boot: machine.boot }) };
});

const PAGE = 4096;
const [app, restarted] = [program(EVERYTHING), program(EVERYTHING)];

/** Makes a commit, and gives the states on either side of it and a store with only some of its pages. */
async function interrupted(db: any, path: string, roll: (limit: number) => number) {
  const file = join(path, "data.mdb");
  const [old, before] = [fs.readFileSync(file), visible(app, db)];
  transact(db, app, roll);
  await db.commit(() => app.Note.insert({ string_0: "z".repeat(roll(9000)) }));
  const bytes = fs.readFileSync(file);
  for (let at = 0; at < bytes.length; at += PAGE) {
    if (roll(4) === 0) old.subarray(at, at + PAGE).copy(bytes.fill(0, at, at + PAGE), at);
  }
  const copy = scratch();
  fs.mkdirSync(copy);
  fs.writeFileSync(join(copy, "data.mdb"), bytes);
  return { copy, states: [before, visible(app, db)] };
}

async function busyStore() {
  machine.boot = "first";
  const path = scratch();
  const db = await app.open(path);
  for (let i = 0; i < 20; i++) await db.commit(() => app.Team.insert({}));
  return { db, path };
}

test("after a restart, the store is as before the unfinished commit or as after it", async () => {
  const { db, path } = await busyStore();
  const roll = dice(3);
  const warnings: string[] = [];
  machine.boot = "second";
  for (let round = 0; round < 60; round++) {
    const { copy, states } = await interrupted(db, path, roll);
    for (const readOnly of [true, false, false]) {
      const again = await restarted.open(copy, { readOnly, logger: { warn: (line) => warnings.push(line) } });
      expect(states).toContainEqual(visible(restarted, again));
      if (!readOnly) await again.commit(() => restarted.Badge.insert({}).remove());
      await again.close();
    }
  }
  expect(warnings.length).toBeGreaterThan(10);
});

test("without a restart, the same state is damage", async () => {
  const { db, path } = await busyStore();
  const roll = dice(3);
  const codes = new Set();
  for (let round = 0; round < 20; round++) {
    const { copy } = await interrupted(db, path, roll);
    codes.add(
      await restarted.open(copy).then(
        (again) => again.close(),
        ({ code }) => code,
      ),
    );
  }
  expect(codes).toEqual(new Set([undefined, "store_corrupt"]));
});

test("a store that was closed loses nothing by falling back", async () => {
  const { db, path } = await busyStore();
  const rows = visible(app, db);
  await db.close();
  machine.boot = "second";
  const file = join(path, "data.mdb");
  const bytes = fs.readFileSync(file);
  for (let at = 2 * PAGE; at < bytes.length; at += PAGE) {
    fs.writeFileSync(file, Buffer.from(bytes).fill(0, at, at + PAGE));
    const again = await app
      .open(path, { readOnly: true })
      .catch(({ code }) => void expect(code).toBe("store_corrupt"));
    if (again) expect(visible(app, again)).toEqual(rows);
    await again?.close();
  }
});
