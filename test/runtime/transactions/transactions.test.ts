import { expect, test } from "vitest";
import { open } from "../../../runtime/index.js";
import { refusal, start } from "../../support/database.js";

const DDL = "table t (x int32)";
const values = (T) => [...T.list()].map((row) => row.x);
const fail = () => {
  throw new Error("mine");
};

test("throwing rolls back and rethrows, and a nested transaction is a savepoint", async () => {
  const { db, T } = await start(DDL);
  const result = db.transaction(() => {
    T.insert({ x: 1 });
    expect(() => db.transaction(() => (T.insert({ x: 2 }), fail()))).toThrow("mine");
    return db.transaction(() => T.insert({ x: 3 }).x);
  });
  expect(() => db.transaction(() => (db.transaction(() => T.insert({ x: 4 })), fail()))).toThrow("mine");
  expect([result, values(T)]).toEqual([3, [1, 3]]);
});

test("writing needs a transaction", async () => {
  const { db, T } = await start(DDL);
  const row = db.transaction(() => T.insert());
  for (const write of [() => T.insert(), () => (row.x = 0), () => row.update({}), () => row.remove()]) {
    expect(refusal("no_open_transaction", write)).toContain("db.transaction");
  }
});

test("a function that returns a promise is rolled back", async () => {
  const { db, T } = await start(DDL);
  const work = async () => (T.insert(), await null, T.insert());
  refusal("async_transaction", () => db.transaction(work));
  await expect(db.commit(work)).rejects.toMatchObject({ code: "async_transaction" });
  await db.idle();
  expect(values(T)).toEqual([]);
});

test("begin commits, rolls back, and expires at an await", async () => {
  const { db, T } = await start(DDL);
  for (const [x, end] of ["commit", "rollback", Symbol.dispose].entries()) {
    const transaction = db.begin();
    T.insert({ x });
    transaction[end]();
    transaction[Symbol.dispose]();
  }
  const late = db.begin();
  T.insert({ x: 9 });
  await null;
  refusal("async_transaction", () => late.commit());
  refusal("no_open_transaction", () => T.insert());
  expect(values(T)).toEqual([0]);
});

test("a begin left open inside a function is rolled back with nothing else", async () => {
  const { db, T } = await start(DDL);
  db.transaction(() => {
    T.insert({ x: 1 });
    db.begin();
    T.insert({ x: 2 });
  });
  expect(values(T)).toEqual([1]);
});

test("a closed database refuses work, and closing twice is harmless", async () => {
  const { db, T } = await start(DDL);
  const row = db.transaction(() => T.insert({ x: 1 }));
  await Promise.all([db.close(), db[Symbol.asyncDispose]()]);
  for (const work of [() => db.transaction(() => {}), () => db.begin(), () => T.list(), () => (row.x = 2)]) {
    refusal("database_closed", work);
  }
  await expect(db.commit(() => {})).rejects.toMatchObject({ code: "database_closed" });
});

test.each([
  [{ rulsets: [] }, /no option "rulsets"/],
  [{ dispatch: "async" }, /dispatch must be "sync" or "background"/],
  [{ maxChainDepth: 0 }, /maxChainDepth/],
  [{ maxCascade: NaN }, /maxCascade/],
  [{ rulesets: ["name"] }, /rulesets/],
  [{ schema: undefined }, /schema/],
  [{ readOnly: true }, /needs a path/],
])("open names the bad option in %o", async (options, message) => {
  const { schema } = await start(DDL);
  await expect(open({ schema, ...options } as any)).rejects.toMatchObject({
    code: "invalid_option",
    message: expect.stringMatching(message),
  });
});
