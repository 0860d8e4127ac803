import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { printSchema } from "../../../ruleset-lang/ddl/print.js";
import { refusal, start } from "../../support/database.js";

const TABLE =
  "table person (email string optional, phone string, site int8, tags string[], state enum(a, b))";
const BY_EMAIL = `${TABLE} unique index one_email on person(lower(email))`;
const digits = (text) => text.replace(/\D/g, "") || null;

test("a unique key that ignores case refuses, finds, follows writes and rolls back", async () => {
  const { db, Person } = await start(BY_EMAIL);
  const [ann, bob] = db.transaction(() =>
    ["Ann@X.org", "bob@x.org", null, null].map((email) => Person.insert({ email })),
  );
  expect([ann.email, Person.find({ email: "ANN@x.ORG" }), Person.find({ email: null })]).toEqual([
    "Ann@X.org",
    ann,
    undefined,
  ]);
  db.transaction(() => {
    for (const write of [() => Person.insert({ email: "ann@x.org" }), () => (bob.email = "ANN@X.ORG")])
      expect(refusal("unique_constraint_violation", write)).toContain('lower(email) = "ann@x.org"');
    ann.email = "ANN@x.org";
    bob.update({ email: "Rob@x.org" });
  });
  expect(() =>
    db.transaction(() => {
      ann.remove();
      bob.email = "ann@x.org";
      throw new Error("undo");
    }),
  ).toThrow("undo");
  const found = ["ann@x.org", "bob@x.org", "rob@x.org"].map((email) => Person.find({ email })?.rowId);
  expect(found).toEqual([ann.rowId, undefined, bob.rowId]);
});

test("find ignores case also where the field itself is unique", async () => {
  const { db, Tag } = await start("table tag (name string unique) unique index any_case on tag(upper(name))");
  const tag = db.transaction(() => Tag.insert({ name: "Straße" }));
  expect(Tag.find({ name: "strasse" }) === tag).toBe(true);
  expect(db.transaction(() => Tag.upsert({ name: "STRASSE" }).name)).toBe("Straße");
});

test("a key may call the application's function, with several arguments and beside fields", async () => {
  const { db, Person } = await start(
    `${TABLE} unique index a on person(site, digits(phone))
     unique hash index b on person(LOWER(nth(tags, 0))) where size(tags) > 0`,
    "",
    { functions: { digits, size: (items) => items.length, nth: (items, n) => items[n].trim() } },
  );
  const ann = db.transaction(() => Person.insert({ site: 1, phone: "555-01", tags: [" Red"] }));
  db.transaction(() => {
    for (const phone of ["none", "none", "55501"]) Person.insert({ site: 2, phone });
    refusal("unique_constraint_violation", () => Person.insert({ site: 1, phone: "(555) 01" }));
    refusal("unique_constraint_violation", () => Person.insert({ tags: ["RED", "x"] }));
  });
  expect(Person.find({ site: 1, phone: "5 5 5 0 1" })).toBe(ann);
  expect(Person.find({ tags: ["red"] })).toBe(ann);
  expect(db.catalog.index("a")).toMatchObject({ fields: ["site", "phone"], keys: ["site", "digits(phone)"] });
});

test("a function that is missing, throws or gives no key changes nothing", async () => {
  const ddl = `${TABLE} index a on person(parse(phone))`;
  await expect(start(ddl)).rejects.toMatchObject({ code: "invalid_option" });
  const { db, Person } = await start(ddl, "", { functions: { parse: JSON.parse } });
  db.transaction(() => {
    const row = Person.insert({ phone: "1" });
    expect(() => (row.phone = "{")).toThrow(SyntaxError);
    expect(refusal("invalid_value", () => Person.insert({ phone: "{}" }))).toContain(
      "parse(phone) gave an object",
    );
    Person.insert({ phone: "null" });
  });
  const sizes = ["1", "1.0", "{", "null"].map(
    (phone) => Person.list().where(Person.expr.phone.eq(phone)).size,
  );
  expect([Person.list().size, ...sizes]).toEqual([2, 1, 0, 0, 1]);
});

test("a key on a derived field is current when it is read, and tested at the commit", async () => {
  const { db, Person } = await start(
    "table person (name string, label string derived) unique index a on person(lower(label))",
    "ruleset r { derive person.label = `#${person.name}`; }",
  );
  db.transaction(() => {
    const ann = Person.insert({ name: "Ann" });
    expect(Person.find({ label: "#ANN" })).toBe(ann);
  });
  refusal("unique_constraint_violation", () => db.transaction(() => Person.insert({ name: "aNN" })));
});

test("a store gets such indexes by migration, unless its rows collide", async () => {
  const path = mkdtempSync(join(tmpdir(), "rulewright-keys-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  const before = await start(TABLE, "", { path });
  before.db.transaction(() =>
    ["Ann", "Bob"].map((email) => before.Person.insert({ email, phone: email === "Ann" ? "x y" : "X Y" })),
  );
  await before.db.close();
  await expect(start(`${TABLE} unique index a on person(upper(phone))`, "", { path })).rejects.toThrow(
    'upper(phone) = "X Y"',
  );
  const { db, Person } = await start(`${BY_EMAIL} text index words on person(phone)`, "", { path });
  expect(Person.find({ email: "BOB" }).email).toBe("Bob");
  expect(Person.list().where(Person.expr.phone.matches("y")).size).toBe(2);
  await db.close();
});

test.each([
  ["index i on person(lower(site))", 72310, "'lower' takes a string, but 'site' is of type int8."],
  ["index i on person(upper(tags))", 72310, "string[]"],
  ["index i on person(lower(email, phone))", 72310, "takes one string"],
  ["index i on person(f(1))", 72310, "reads no field"],
  ["index i on person(f(site > 1))", 72310, "only fields, constants and other calls"],
  ["index i on person(f(other.site))", 72310, "only read the indexed table"],
  ["index i on person(lower(email), LOWER(email))", 72303, "already lists 'lower(email)'"],
  ["text index i on person(state)", 72311, "needs a string"],
  ["text index i on person(email, phone)", 72311, "one field"],
  ["text index i on person(lower(email))", 72311, "cannot call"],
  ["text index i on person(email) where site = 1", 72311, "condition"],
  ["unique text index i on person(email)", 72311, "unique"],
  ["text index i on person(tags)", 72302, "is an array"],
])("%s is refused", (index, code, message) => {
  const { diagnostics } = parseSchema("app.ddl", `${TABLE}\n${index}`);
  expect(diagnostics).toMatchObject([{ code, message: expect.stringContaining(message) }]);
});

test.each([
  ["create index i on person(site desc)", "both directions"],
  ["create index i on person(email collate nocase)", "lower(field)"],
  ["create fulltext index i on person(email)", "text index NAME"],
])("%s gets a hint", (index, hint) => {
  expect(parseSchema("app.ddl", `${TABLE}\n${index}`).diagnostics[0].hint).toContain(hint);
});

test("indexes print as they were declared, and their words stay free as names", () => {
  const indexes = [
    "text index text on index(text)",
    "unique hash index i on index(lower, f(upper(lower), 'it''s', 2))",
  ];
  const tables = "table index (text string, lower string) table t (text references index)";
  const { schema, diagnostics } = parseSchema("app.ddl", [tables, ...indexes].join("\n"));
  expect(diagnostics).toEqual([]);
  expect(printSchema(schema).trim().split("\n\n").slice(-2)).toEqual(indexes);
});
