// Random queries on random rows, with and without indexes, beside the same steps on a plain array.

import { expect, test } from "vitest";
import { addWrites, KeySet, ReadSet } from "../../../runtime/persistence/shared/key-set.js";
import { Changes } from "../../../runtime/tables/changes.js";
import { start } from "../../support/database.js";
import { dice } from "../../support/dice.js";
import { runsOf } from "../../support/runs.js";

const LONG = "x".repeat(70);
const VALUES = {
  kind: [0, 1, 2],
  score: [null, NaN, -Infinity, -1.5, -0, 0, 2, 1e21],
  name: [
    null,
    "",
    "a",
    "A",
    "a-b_41",
    "é\ud800",
    "Ab a",
    "b ab",
    "abc b",
    LONG,
    `${LONG}b${LONG}`,
    `${LONG}c`,
    `b${LONG}`,
  ],
  big: [-(2n ** 63n), 0n, 2n ** 53n, 2n ** 53n + 1n],
  done: [false, true],
};
const FIELDS = Object.keys(VALUES);
const TABLES = `
  table box (items references item[])
  table item (kind int8, score double optional, name string optional, big int64, done bool, box references box)`;
const INDEXES = {
  none: "",
  single: "index a on item(score) index b on item(name) hash index c on item(kind) index d on item(big)",
  words: "text index a on item(name) index b on item(lower(name)) index c on item(kind, upper(name))",
  composite: "index a on item(kind, score, name) index b on item(done, kind, big) index c on item(name, big)",
};
const TESTS = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};
const ROLL_BACK = new Error("roll back");

const isMissing = (value) => value === null || Number.isNaN(value);
const ids = (rows) => Array.from(rows, (row: any) => row.rowId);

function compareBy(field, sign) {
  return ({ [field]: a }, { [field]: b }) =>
    isMissing(a) || isMissing(b) ? isMissing(a) - isMissing(b) : sign * (a < b ? -1 : a > b ? 1 : 0);
}

async function world(indexes, seed) {
  const { db, Item, Box } = await start(`${TABLES} ${indexes}`);
  const roll = dice(seed);
  const pick = (items) => items[roll(items.length)];
  const box = db.transaction(() => Box.insert());
  const table = Item.list().table;
  /** In a shared database, reading a row's field reports the row. */
  const observed = (test) => (row) => (table.tableSet.reads?.row(table, row.$slot), test(row));
  const insert = () => Item.insert(Object.fromEntries(FIELDS.map((field) => [field, pick(VALUES[field])])));
  const valueOf = (field) => (field === "rowId" ? roll(box.rowId + 400) : pick(VALUES[field]));
  const someField = () => pick([...FIELDS, "kind", "score", "rowId"]);

  /** Gives the row that it has written. */
  function write() {
    const rows = [...Item.list()];
    const [row, field, how] = [pick(rows), pick(FIELDS), rows.length < 40 ? 0 : roll(5)];
    if (how === 0) return insert();
    if (how === 1) row.remove();
    else if (how === 2) row.box = row.box ? null : box;
    else row[field] = pick(VALUES[field]);
    return row;
  }

  // Each step is a pair: what it does to a container, and to an array.
  function filter() {
    const field = someField();
    const [method, value, other] = [
      pick([...Object.keys(TESTS), "eq", "eq", "in", "own"]),
      valueOf(field),
      valueOf(field),
    ];
    const passes = (row, name, given) =>
      row[field] !== null && given !== null && TESTS[name](row[field], given);
    const test =
      method === "in"
        ? (row) => passes(row, "eq", value) || passes(row, "eq", other)
        : (row) => passes(row, method === "own" ? "ne" : method, value);
    const given =
      method === "own" ? observed(test) : Item.expr[field][method](method === "in" ? [value, other] : value);
    return [(rows) => rows.where(given), (rows) => rows.filter(test)];
  }

  function textFilter() {
    const { name } = Item.expr;
    const lower = ({ name }) => name?.toLowerCase() ?? "";
    const words = (row) => lower(row).split(/[ -]/);
    const [given, test] = pick([
      [name.matches("A"), (row) => words(row).includes("a")],
      [
        name.matches("ab* b"),
        (row) => words(row).includes("b") && words(row).some((word) => word.startsWith("ab")),
      ],
      [name.matches("b*").not(), (row) => !words(row).some((word) => word.startsWith("b"))],
      [name.lower().eq("a"), (row) => lower(row) === "a"],
      [name.lower().gt("abc"), (row) => lower(row) > "abc"],
      [name.upper().in(["A", "AB A"]), (row) => ["a", "ab a"].includes(lower(row))],
    ]);
    return [(rows) => rows.where(given), (rows) => rows.filter(test)];
  }

  function textOrder() {
    const compare = (a, b) =>
      compareBy("key", -1)(...[a, b].map(({ name }) => ({ key: name?.toLowerCase() ?? null })));
    return [(rows) => rows.orderBy(Item.expr.name.lower().desc()), (rows) => rows.toSorted(compare)];
  }

  function order() {
    if (roll(8) === 0) return textOrder();
    const fields = pick([
      ["score"],
      ["score", "name"],
      ["kind", "big"],
      ["name"],
      [someField()],
      [someField(), someField()],
    ]);
    const keys = fields.map((field) => [field, pick([1, -1])]);
    const given = keys.map(([field, sign]) => Item.expr[field][sign > 0 ? "asc" : "desc"]());
    const compare = (a, b) => keys.reduce((sign, key) => sign || compareBy(...key)(a, b), 0);
    return [(rows) => rows.orderBy(...given), (rows) => rows.toSorted(compare)];
  }

  function slice() {
    const count = roll(30);
    return roll(2)
      ? [(rows) => rows.take(count), (rows) => rows.slice(0, count)]
      : [(rows) => rows.skip(count), (rows) => rows.slice(count)];
  }

  function query(kinds) {
    const source = roll(6) === 0 ? box.items : Item.list();
    const steps = Array.from({ length: roll(5) }, () => pick(kinds)());
    return {
      rows: steps.reduce((rows, [step]) => step(rows), source),
      wanted: () => steps.reduce((rows, [, step]) => step(rows), [...source]),
    };
  }

  db.transaction(() => Array.from({ length: 150 }, write));
  return {
    db,
    roll,
    write,
    tableSet: table.tableSet,
    anyQuery: () => query([filter, filter, textFilter, order, order, slice]),
    unslicedQuery: () => query([filter, filter, textFilter, order, order, order]),
  };
}

function* pagesOf(rows, size) {
  let after;
  do {
    const page = rows.page({ size, after });
    if (after !== undefined) expect(after).toMatch(/^[\w-]+$/);
    yield page.rows;
    after = page.next;
  } while (after !== undefined);
}

const cases = Object.entries(INDEXES);

test.each(cases)("containers agree with arrays (indexes: %s)", async (_, indexes) => {
  const { db, roll, write, anyQuery } = await world(indexes, 1);
  for (let round = 0; round < runsOf(1800); round++) {
    try {
      db.transaction(() => {
        write();
        if (round % 3 === 0) throw ROLL_BACK;
      });
    } catch (error) {
      if (error !== ROLL_BACK) throw error;
    }
    const { rows, wanted } = anyQuery();
    const [all, size] = [ids(wanted()), 1 + roll(9)];
    const pages = [...pagesOf(rows, size)];
    expect(
      [
        `${ids(rows)}`,
        `${ids(rows.toArray())}`,
        `${ids(pages.flat())}`,
        pages.length,
        rows.size,
        rows.first()?.rowId,
        rows.last()?.rowId,
      ],
      `round ${round}`,
    ).toEqual([
      `${all}`,
      `${all}`,
      `${all}`,
      Math.ceil(all.length / size) || 1,
      all.length,
      all[0],
      all.at(-1),
    ]);
  }
});

test.each(cases)(
  "paging gives each unchanged row once while others change (indexes: %s)",
  async (_, indexes) => {
    const { db, roll, write, unslicedQuery } = await world(indexes, 2);
    for (let round = 0; round < runsOf(300); round++) {
      const { rows, wanted } = unslicedQuery();
      const [before, seen, changed] = [wanted(), [], new Set()];
      for (const page of pagesOf(rows, 3 + roll(6))) {
        seen.push(...page);
        db.transaction(() => {
          if (roll(3) === 0 && page.length > 0) {
            changed.add(page.at(-1));
            page.at(-1).remove();
          }
          changed.add(write());
        });
      }
      const unchanged = (all) => `${ids(all.filter((row) => !changed.has(row)))}`;
      expect(unchanged(seen), `round ${round}`).toBe(unchanged(before));
    }
  },
);

test.each(cases)(
  "a shared database hears of all that an answer depends on (indexes: %s)",
  async (_, indexes) => {
    const { db, roll, write, anyQuery, tableSet } = await world(indexes, 3);
    const readers = [
      (rows) => [...rows],
      (rows) => rows.take(15).toArray(),
      (rows) => rows.page({ size: 15 }).rows,
      (rows) => [rows.last()],
    ];
    let stale = 0;
    for (let round = 0; round < runsOf(3600); round++) {
      const [{ rows }, read] = [anyQuery(), readers[roll(readers.length)]];
      const [reads, writes] = [new ReadSet(tableSet, tableSet.nextId), new KeySet()];
      tableSet.reads = reads;
      const before = read(rows);
      tableSet.reads = undefined;
      db.transaction(() => {
        write();
        const changes = new Changes(tableSet.undoLog);
        changes.collect(0);
        addWrites(writes, changes);
      });
      if (`${ids(read(rows).filter(Boolean))}` === `${ids(before.filter(Boolean))}`) continue;
      stale++;
      expect(reads.overlaps(writes), `round ${round}`).toBe(true);
    }
    expect(stale).toBeGreaterThan(20);
  },
);
