import { expect, test } from "vitest";
import { wordsOf } from "../../../runtime/tables/words.js";
import { refusal, start } from "../../support/database.js";
import { dice } from "../../support/dice.js";

const TABLE = "table note (body string optional, rank int8)";
const SCHEMAS = [TABLE, `${TABLE} text index words on note(body)`];

const SEARCHES = [
  [
    "Delivery was LATE, again.",
    ["late deliv*", "again was", '"late" -again', "late* *"],
    ["deliv", "late soon", "ate", "deliv *", "", "*", "?!"],
  ],
  ["Crème brûlée in Łódź", ["CREME brulee", "cre\u0300m*", "lodz"], ["cream"]],
  ["Straße ΟΔΟΣΤΡΩΜΑ İstanbul", ["STRASSE", "οδος*", "istanbul"], ["οδος"]],
  ["don\u2019t pay 3.50 for e-mail", ["don't", "3.50", "mail e"], ["don", "50"]],
  ["東京に行きます", ["東京"], ["京"]],
  ["かぎ किताब", ["かぎ", "किताब"], ["かき", "कतब"]],
  ["constructor __proto__", ["__proto__ constructor"], ["toString"]],
];

test.each(SCHEMAS)("matches finds whole words and prefixes in any script (%s)", async (ddl) => {
  const { db, Note } = await start(ddl);
  db.transaction(() => [null, ...SEARCHES.map(([body]) => body)].map((body) => Note.insert({ body })));
  const found = (words) => Array.from(Note.list().where(Note.expr.body.matches(words)), ({ body }) => body);
  for (const [body, hits, misses] of SEARCHES) {
    for (const words of hits) expect(found(words), words).toEqual([body]);
    for (const words of misses) expect(found(words), words).toEqual([]);
  }
  refusal("invalid_value", () => Note.expr.body.matches(undefined));
  refusal("invalid_argument", () => Note.expr.rank.matches("1"));
});

test("the short ways to a text's words agree with Intl.Segmenter on the whole text", () => {
  const segmenter = new Intl.Segmenter("en", { granularity: "word" });
  const roll = dice(1);
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const textOf = (pieces, length) => Array.from({ length }, () => pieces[roll(pieces.length)]).join("");
  const texts = [
    ...ascii.flatMap((sign) => [`${sign}a1${sign}`, `a${sign}b 1${sign}2`, sign + sign]),
    ...Array.from({ length: 500 }, () => textOf([..."aB1 \n.,':;_@-(東京。"], 12)),
    textOf(["ab", "12", ".", ",", "/", "'", "👍"], 1500),
    "x".repeat(3000),
  ];
  for (const text of texts) {
    const words = [...segmenter.segment(text)].filter(({ isWordLike }) => isWordLike);
    expect(wordsOf(text), text).toEqual(words.map(({ segment }) => segment.toLowerCase()));
  }
});

test.each(SCHEMAS)("a loop over matches is live (%s)", async (ddl) => {
  const { db, Note } = await start(ddl);
  const ranks = [];
  db.transaction(() => {
    const notes = ["red", "red", "blue", "red"].map((body, rank) => Note.insert({ body, rank }));
    for (const note of Note.list().where(Note.expr.body.matches("red"))) {
      if (ranks.push(note.rank) > 1) continue;
      [notes[1].body, notes[2].body] = ["blue", "dark red"];
      Note.insert({ body: "Red", rank: 4 });
    }
  });
  expect(ranks).toEqual([0, 2, 3, 4]);
});

test("a search sees what a formula has yet to write", async () => {
  const { db, Note } = await start(
    "table note (title string, body string, whole string derived) text index words on note(whole)",
    "ruleset r { derive note.whole = `${note.title} ${note.body}`; }",
  );
  const both = Note.expr.whole.matches("tea cup");
  db.transaction(() => {
    const note = Note.insert({ title: "tea", body: "cup" });
    expect(Note.list().where(both).first()).toBe(note);
    note.body = "pot";
    expect(Note.list().where(both.not()).first()).toBe(note);
    expect(Note.list().where(both).size).toBe(0);
  });
});
