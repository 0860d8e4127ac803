// Readers beside a writer: they never hold it up, and they see whole commits however slowly they read.

import fs from "node:fs";
import { join } from "node:path";
import { open as openLmdb } from "lmdb";
import { expect, onTestFinished, test } from "vitest";
import { DiskStore } from "../../../runtime/persistence/disk/disk-store.js";
import { compiled } from "../../support/compiled.js";
import { fingerprint, program, scratch } from "./support.js";

const DDL = "table account (balance int32, note string)";
const ACCOUNTS = 200;
const FILES = {
  "s.ddl": DDL,
  // Each commit moves 1 between two accounts. The notes make the log compact every few hundred commits.
  "writer.js": `import { writeFileSync } from "node:fs";
    import { open } from "rulewright";
    import schema, { Account } from "./s.ddl.js";
    const db = await open({ schema, path: "data" });
    const accounts = await db.commit(() =>
      Array.from({ length: ${ACCOUNTS} }, () => Account.insert({ note: "x".repeat(3000) })));
    console.log("ready");
    for (let n = 1; ; n++) {
      await db.commit(() => {
        accounts[n % ${ACCOUNTS}].balance--;
        accounts[(n * n) % 197].balance++;
      });
      if (n % 100 === 0) writeFileSync("commits", String(n));
    }`,
  "stuck.js": `import { writeSync } from "node:fs";
    import { DiskStore } from "./node_modules/rulewright/dist/runtime/persistence/disk/disk-store.js";
    const onRead = () => {
      writeSync(1, "reading");
      process.kill(process.pid, "SIGSTOP");
    };
    await new DiskStore("data", { onRead }).read();`,
};

const sum = (numbers: any[]) => numbers.reduce((a, b) => a + b, 0);

async function busyStore() {
  const project = compiled(FILES);
  const { child, next } = project.start("writer.js");
  await next(/ready/);
  const commits = () => (project.has("commits") ? Number(project.read("commits")) : 0);
  /** Blocks this thread, as if the system had stopped it, while the writer commits. */
  const stallFor = (count: number) => {
    const [target, deadline] = [commits() + count, Date.now() + 30_000];
    while (commits() < target) {
      if (Date.now() > deadline) throw new Error("The writer has stopped.");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  };
  return { path: project.path("data"), child, stallFor };
}

test("a reader that refreshes all the time sees whole commits, and the writer goes on", async () => {
  const { path, child, stallFor } = await busyStore();
  const app = program(DDL);
  const db = await app.open(path, { readOnly: true });
  for (let round = 0; round < 200; round++) {
    await db.refresh();
    const balances = [...app.Account.list()].map(({ balance }) => balance);
    expect([balances.length, sum(balances)]).toEqual([ACCOUNTS, 0]);
  }
  stallFor(200);
  expect(child.exitCode).toBe(null);
});

test("a backup that stalls while the log is compacted under it still gets one whole commit", async () => {
  const { path, stallFor } = await busyStore();
  stallFor(100);
  const stalls = [600, 200, 200];
  let records = 0;
  const onRead = () => void (++records % 3 === 0 && stalls.length > 0 && stallFor(stalls.shift()!));
  const [balances] = (await new DiskStore(path, { onRead }).read())!.tables[0].fields;
  expect([stalls, balances.length, sum([...balances])]).toEqual([[], ACCOUNTS, 0]);
});

test("damage is reported as damage beside a busy writer", async () => {
  const project = compiled({
    ...FILES,
    "writer.js": `import { open } from "rulewright";
      import schema, { Account } from "./s.ddl.js";
      const db = await open({ schema, path: "data" });
      await db.commit(() => Account.insert({ note: "needle" + "x".repeat(2_000_000) }));
      console.log("ready");
      // Few enough that no compaction replaces the damaged record.
      for (let n = 0; n < 2000; n++) await db.commit(() => Account.insert());`,
  });
  await project.start("writer.js").next(/ready/);
  const file = project.path("data/data.mdb");
  overwrite(file, fs.readFileSync(file).indexOf("needle"), Buffer.from("N"));
  await expect(new DiskStore(project.path("data")).read()).rejects.toMatchObject({ code: "store_corrupt" });
});

/** Rewrites one row often, and gives the size that the file has reached. */
async function sizeAfterCommits(app: any, db: any, path: string) {
  const account = await db.commit(() => app.Account.insert({ note: "x".repeat(40_000) }));
  for (let n = 0; n < 300; n++) await db.commit(() => account.balance++);
  return fs.statSync(join(path, "data.mdb")).size;
}

test.runIf(process.platform !== "win32")("a stopped backup does not make the file grow", async () => {
  const project = compiled(FILES);
  const app = program(DDL);
  const db = await app.open(project.path("data"));
  await db.commit(() => app.Account.insert());
  await project.start("stuck.js").next(/reading/);
  expect(await sizeAfterCommits(app, db, project.path("data"))).toBeLessThan(5e6);
});

test("a reader writes to no file of the store", async () => {
  const project = compiled({
    ...FILES,
    "reader.js": `import { open } from "rulewright";
      import schema from "./s.ddl.js";
      await (await open({ schema, path: "data", readOnly: true })).refresh();`,
  });
  await program(DDL).open(project.path("data"));
  const before = fingerprint(project.path("data"));
  expect(await project.node("reader.js")).toEqual({ status: 0, output: "" });
  expect(fingerprint(project.path("data"))).toEqual(before);
});

function overwrite(file: string, position: number, bytes: Buffer) {
  const descriptor = fs.openSync(file, "r+");
  onTestFinished(() => fs.closeSync(descriptor));
  fs.writeSync(descriptor, bytes, 0, bytes.length, position);
}

// Readers of the first release open the file with LMDB, and so do LMDB's own tools.

test.runIf(process.platform === "linux")(
  "the writer goes on after an LMDB reader has set the transaction id back",
  async () => {
    const path = scratch();
    const app = program(DDL);
    const db = await app.open(path);
    const readers = join(path, "data.mdb-lock");
    for (let n = 0; n < 12; n++) {
      const before = fs.readFileSync(readers).subarray(8, 16);
      await db.commit(() => app.Account.insert());
      overwrite(readers, 8, before);
    }
    await db.close();
    await app.open(path);
    expect(app.Account.list().size).toBe(12);
  },
);

test("an LMDB reader that was killed does not make the file grow", async () => {
  const project = compiled({
    "pin.js": `import { createRequire } from "node:module";
      const { open } = createRequire(import.meta.resolve("rulewright"))("lmdb");
      open({ path: "data/data.mdb", readOnly: true }).useReadTransaction();
      process.kill(process.pid, "SIGKILL");`,
  });
  const app = program(DDL);
  const db = await app.open(project.path("data"));
  expect(await project.node("pin.js")).toMatchObject({ output: "" });
  expect(await sizeAfterCommits(app, db, project.path("data"))).toBeLessThan(5e6);
});

test("the writer stops rather than overwrite a commit that got past its lock", async () => {
  const path = scratch();
  const app = program(DDL);
  const db = await app.open(path, { logger: { error() {} } });
  const other = openLmdb({ path: join(path, "data.mdb"), overlappingSync: false });
  other.putSync("key", "value");
  await other.close();
  await expect(db.commit(() => app.Account.insert())).rejects.toThrow("another process has written to it");
});
