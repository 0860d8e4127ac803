import Database from "better-sqlite3";
import { times } from "../contenders/workload.js";
import { openApp } from "../load.js";
import { cpuEach, dice } from "../measure.js";

const PAGE = 20;
const PAGES = 200_000;
const TEXTS = 100_000;
const STATUSES = ["draft", "paid", "paid", "shipped"];

/** No two have one time, and each is placed up to 1,000 rows away from where its time would put it. */
function purchasesOf(rows) {
  const roll = dice(1);
  return times(rows, (i) => ({
    status: STATUSES[roll(STATUSES.length)],
    placed_at: (i + roll(1000)) * rows + i,
    total: roll(1000),
  }));
}

/** Each gives a function from a cursor to the sum of that page's totals, and the next cursor. */
const PAGERS = {
  async Rulewright(purchases) {
    const { db, Purchase } = await openApp("queries", { rulesets: [] });
    db.transaction(() => Purchase.insertMany(purchases));
    const { status, placed_at } = Purchase.expr;
    return (after) => {
      const latest = Purchase.list().where(status.eq("paid")).orderBy(placed_at.desc());
      const { rows, next } = latest.page({ size: PAGE, after });
      return { sum: rows.reduce((sum, row) => sum + row.total, 0), next };
    };
  },
  SQLite(purchases) {
    const db = new Database(":memory:");
    db.exec("create table purchase (status text, placed_at integer, total integer)");
    const insert = db.prepare("insert into purchase values (:status, :placed_at, :total)");
    db.transaction(() => purchases.forEach((purchase) => insert.run(purchase)))();
    db.exec("create index recent on purchase(status, placed_at)");
    const select = db
      .prepare(
        `select placed_at, total from purchase where status = ? and placed_at < ? order by placed_at desc limit ${PAGE}`,
      )
      .raw();
    return (after = Infinity) => {
      const rows = select.all("paid", after);
      return { sum: rows.reduce((sum, row) => sum + row[1], 0), next: rows[PAGE - 1]?.[0] };
    };
  },
};

const paging = (name, rows) => async () => {
  const pageAfter = await PAGERS[name](purchasesOf(rows));
  // The last pages are left out, since the two find the end differently.
  const cursors = [undefined];
  while (cursors.length < (0.45 * rows) / PAGE) cursors.push(pageAfter(cursors.at(-1)).next);
  const roll = dice(2);
  let position = 0;
  const values = {};
  let result = 0;
  for (const [which, choose] of Object.entries({
    "First page": () => undefined,
    "Next page": () => cursors[++position % cursors.length],
    "Any page": () => cursors[roll(cursors.length)],
  })) {
    const run = (count) => {
      for (let i = 0; i < count; i++) result += pageAfter(choose()).sum;
    };
    run(PAGES / 5);
    values[`${which}, ${label(name, rows)}`] = await cpuEach(PAGES, () => run(PAGES));
  }
  return { values, group: rows, result };
};

/** As in real text, a word is about as frequent as 1 divided by its rank. There are 20,000. */
function wordsFrom(seed, firstRank) {
  const roll = dice(seed);
  return () => `w${Math.floor(firstRank * (20_000 / firstRank) ** (roll(1e6) / 1e6)).toString(36)}`;
}

/** Each gives a function from two words to the sum of the lengths of the texts that have both. */
const SEARCHERS = {
  async Rulewright(texts) {
    const { db, Note } = await openApp("queries", { rulesets: [] });
    db.transaction(() => Note.insertMany(texts.map((body) => ({ body, length: body.length }))));
    return (words) => {
      let sum = 0;
      for (const note of Note.list().where(Note.expr.body.matches(words))) sum += note.length;
      return sum;
    };
  },
  FTS5(texts) {
    const db = new Database(":memory:");
    db.exec("create virtual table note using fts5(body, detail = none)");
    const insert = db.prepare("insert into note (rowid, body) values (?, ?)");
    db.transaction(() => texts.forEach((body, i) => insert.run(i, body)))();
    db.exec("insert into note (note) values ('optimize')");
    const select = db.prepare("select rowid from note where note match ?").pluck();
    return (words) => select.all(words).reduce((sum, i) => sum + texts[i].length, 0);
  },
};

const searching = (name) => async () => {
  const anyWord = wordsFrom(3, 1);
  const search = await SEARCHERS[name](times(TEXTS, () => `${times(15, anyWord).join(" ")}.`));
  const values = { [`First search, ${name}`]: await cpuEach(1, () => search("w1 wzz")) };
  let result = 0;
  for (const [which, word, searches] of [
    ["Two words of a text", anyWord, 2000],
    ["Two rare words", wordsFrom(4, 500), 50_000],
  ]) {
    const run = (count) => {
      for (let i = 0; i < count; i++) result += search(`${word()} ${word()}`);
    };
    run(searches / 2);
    values[`${which}, ${name}`] = await cpuEach(searches, () => run(searches));
  }
  return { values, group: "search", result };
};

const withoutIndex = (largest) => async () => {
  const { db, Purchase } = await openApp("queries", { rulesets: [] });
  db.transaction(() => Purchase.insertMany(purchasesOf(100_000)));
  let result = 0;
  const run = () => times(20, () => (result += largest(Purchase).at(-1).rowId));
  run();
  return { value: await cpuEach(20, run), group: "no index", result };
};

function label(name, rows) {
  return `${name}, ${rows.toLocaleString("en-US")} rows`;
}

const [few, many, sqlite] = [label("Rulewright", 1e4), label("Rulewright", 1e6), label("SQLite", 1e6)];
const [taking, sorting] = [
  "Top 20 of 100,000 without an index, take",
  "Top 20 of 100,000 without an index, copy and sort",
];

export default {
  title: "Queries: CPU time for a page of 20, or a search in 100,000 texts",
  contenders: {
    [few]: paging("Rulewright", 1e4),
    [many]: paging("Rulewright", 1e6),
    [sqlite]: paging("SQLite", 1e6),
    "Search, Rulewright": searching("Rulewright"),
    "Search, FTS5": searching("FTS5"),
    [taking]: withoutIndex((Purchase) =>
      Purchase.list().orderBy(Purchase.expr.total.desc()).take(PAGE).toArray(),
    ),
    [sorting]: withoutIndex((Purchase) =>
      [...Purchase.list()].sort((a, b) => b.total - a.total).slice(0, PAGE),
    ),
  },
  ratios: [
    ...["First page", "Next page", "Any page"].flatMap((which) => [
      [`${which}, ${sqlite}`, `${which}, ${many}`, ">= 3"],
      [`${which}, ${many}`, `${which}, ${few}`, "<= 2"],
    ]),
    ...["Two words of a text", "Two rare words"].map((which) => [
      `${which}, FTS5`,
      `${which}, Rulewright`,
      ">= 1",
    ]),
    [sorting, taking, ""],
  ],
};
