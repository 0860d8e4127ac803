import { expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";

const DDL = `table t (a int32, b int32, twice int32 derived) table note (text string)`;
const rules = (members: string) => `ruleset r { derive t.twice = a * 2; ${members} }`;

test("it runs inside the transaction, and ordinary rules see the net change", async () => {
  const { db, T, lines } = await start(
    DDL,
    rules(`before_commit on_change(t.a) { if (a > 9) a = 9; }
           before_commit on_update(t.a) { log("inside", rule_context.old.a, a); }
           on_change(t) { log("after", rule_context.event_type, a, twice); }`),
  );
  const row = db.transaction(() => T.insert({ a: 50 }));
  expect(lines.splice(0)).toEqual(["inside 50 9", "after row_insert 9 18"]);
  db.transaction(() => (row.a = 70));
  expect(lines).toEqual(["inside 9 9"]);
});

test("what it throws rolls everything back and reaches the caller", async () => {
  const { db, T, Note, errors, lines } = await start(
    DDL,
    rules(
      `before_commit on_delete(t) { note.insert({ text: "x" }); after_commit(() => log("sent", a)); if (a > 0) throw new Error("kept"); }`,
    ),
  );
  const [kept, other] = db.transaction(() => [T.insert({ a: 1 }), T.insert()]);
  expect(() => db.transaction(() => (other.remove(), kept.remove()))).toThrow("kept");
  expect([T.list().size, Note.list().size, errors]).toEqual([2, 0, []]);
  db.transaction(() => other.remove());
  await db.idle();
  expect([Note.list().size, lines]).toEqual([1, ["sent 0"]]);
});

test("a derived field fires it only where the header lists that field", async () => {
  const { db, T, lines } = await start(
    DDL,
    rules(
      `before_commit on_update(t) { log("any", twice); } before_commit on_change(t.twice) { log("twice", twice); }`,
    ),
  );
  const row = db.transaction(() => T.insert({ a: 1 }));
  db.transaction(() => (row.a = 2));
  expect(lines).toEqual(["twice 2", "any 4", "twice 4"]);
});

test.each([
  ["on_change(t.b) { b++; }", { maxChainDepth: 20 }],
  ["on_insert(t) { t.insert(); t.insert(); }", { maxCascade: 50 }],
])("a runaway rolls back: %s", async (rule, limits) => {
  const { db, T, Note } = await start(DDL, rules(`before_commit ${rule}`), limits);
  refusal("runaway_rules", () => db.transaction(() => T.insert()));
  db.transaction(() => Note.insert());
  expect([T.list().size, Note.list().size, db.stats().pending]).toEqual([0, 1, 0]);
});

test("it also runs inside the transaction of an ordinary rule", async () => {
  const { db, Note, T, errors } = await start(
    DDL,
    rules(
      `on_insert(note) { t.insert({ a: text.length }); } before_commit on_insert(t) { if (a > 3) throw new Error("long"); b = 1; }`,
    ),
  );
  db.transaction(() => [Note.insert({ text: "ab" }), Note.insert({ text: "abcde" })]);
  expect([[...T.list()].map((row) => row.toJSON()), errors.map(String)]).toEqual([
    [{ a: 2, b: 1, twice: 4 }],
    ["Error: long"],
  ]);
});
