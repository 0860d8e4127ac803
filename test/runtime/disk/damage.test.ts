import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { crashCopy, dice, fingerprint, program, scratch, visible } from "./support.js";
import { EVERYTHING, transact } from "./workload.js";
import { runsOf } from "../../support/runs.js";

const PAGE = 4096;
const ROUNDS = Number(process.env.ROUNDS ?? runsOf(120));
const app = program(EVERYTHING);

/** A store with a history, and its file as it was half-way. */
async function lived() {
  const path = scratch();
  const file = join(path, "data.mdb");
  const db = await app.open(path);
  const roll = dice(5);
  let earlier = Buffer.alloc(0);
  for (let step = 0; step < 80; step++) {
    transact(db, app, roll);
    await db.idle();
    if (step === 70) earlier = fs.readFileSync(file);
  }
  const rows = visible(app, db);
  await db.close();
  return { path, file, rows, earlier, bytes: fs.readFileSync(file) };
}

type Harm = (bytes: Buffer, roll: (limit: number) => number, earlier: Buffer) => Buffer | number;
const pageIn = (bytes: Buffer, roll: (limit: number) => number) => roll(bytes.length / PAGE) * PAGE;
const flip = (bytes: Buffer, at: number, bit: number) => (bytes[at] ^= 1 << bit);

const HARMS: Record<string, Harm> = {
  "cut short": (bytes, roll) =>
    bytes.subarray(0, [roll(bytes.length), pageIn(bytes, roll), roll(9000)][roll(3)]),
  "a page of zeros": (bytes, roll, _, at = pageIn(bytes, roll)) => bytes.fill(0, at, at + PAGE),
  "a page of noise": (bytes, roll) =>
    Buffer.from(Array.from({ length: PAGE }, () => roll(256))).copy(bytes, pageIn(bytes, roll)),
  "a page in another's place": (bytes, roll, _, at = pageIn(bytes, roll)) =>
    bytes.copy(bytes, pageIn(bytes, roll), at, at + PAGE),
  "pages whose writes were lost": (bytes, roll, earlier, at = 2 * PAGE + pageIn(earlier, roll)) =>
    earlier.subarray(at, at + PAGE * (1 + roll(40))).copy(bytes, at),
  "a flipped bit": (bytes, roll) => flip(bytes, roll(bytes.length), roll(8)),
  "a flipped bit in a page's header": (bytes, roll) => flip(bytes, pageIn(bytes, roll) + roll(32), roll(8)),
  "a flipped bit at a page's end": (bytes, roll) =>
    flip(bytes, pageIn(bytes, roll) + PAGE - 1 - roll(80), roll(8)),
  "a flipped bit in a meta page": (bytes, roll) => flip(bytes, roll(2) * PAGE + roll(168), roll(8)),
};

test.each(Object.keys(HARMS))(
  "%s: store_corrupt, or else the right rows and a store that works",
  async (harm) => {
    const { path, file, rows, bytes, earlier } = await lived();
    let refusals = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const copy = Buffer.from(bytes);
      const result = HARMS[harm](copy, dice(seed), earlier);
      const damaged = typeof result === "number" ? copy : result;
      fs.writeFileSync(file, damaged);
      const readOnly = seed % 4 === 0;
      const db = await app.open(path, { readOnly }).catch((error) => {
        expect(error.code, `${seed}: ${error.message}`).toBe("store_corrupt");
        expect(fs.readFileSync(file).equals(damaged)).toBe(true);
        refusals++;
      });
      if (!db) continue;
      expect(visible(app, db), `seed ${seed}`).toEqual(rows);
      // The damage missed everything that counts, so LMDB has to be able to go on.
      for (let i = 0; i < 3 && !readOnly; i++)
        await db.commit(() => app.Note.insert({ string_0: "y".repeat(i * 3000) }));
      await db.close();
      await (await app.open(path, { readOnly })).close();
    }
    expect(refusals).toBeGreaterThan(ROUNDS / 20);
  },
);

test("an empty, missing or foreign data file is damage, not a new store", async () => {
  const { path, file } = await lived();
  for (const harm of [
    () => fs.truncateSync(file),
    () => fs.writeFileSync(file, "hello"),
    () => fs.rmSync(file),
  ]) {
    harm();
    const before = fingerprint(path);
    await expect(app.open(path)).rejects.toMatchObject({
      code: "store_corrupt",
      message: expect.stringContaining(path),
    });
    expect(fingerprint(path)).toEqual(before);
  }
  await app.open(path, { persistence: "reset" });
  expect(app.Team.list().size).toBe(0);
});

test("the files that only coordinate processes may hold anything", async () => {
  const { path, rows } = await lived();
  for (const junk of ["", "junk".repeat(5000)]) {
    fs.writeFileSync(join(path, "data.mdb-lock"), junk);
    fs.writeFileSync(join(path, "writer-1.lock"), junk);
    const db = await app.open(path);
    expect(visible(app, db)).toEqual(rows);
    await db.commit(() => app.Badge.insert({}).remove());
    await db.close();
  }
});

test("a file that is cut short while open stops the writer and the reader", async () => {
  const path = crashCopy((await lived()).path);
  const errors: string[] = [];
  const db = await app.open(path, { logger: { error: (line: string) => errors.push(line) } });
  const reader = await program(EVERYTHING).open(path, { readOnly: true });
  fs.truncateSync(join(path, "data.mdb"), 100);
  await expect(db.commit(() => app.Badge.insert({}))).rejects.toMatchObject({ code: "store_corrupt" });
  await expect(reader.refresh()).rejects.toMatchObject({ code: "store_corrupt" });
  expect(errors).toEqual([expect.stringContaining("cut short")]);
});
