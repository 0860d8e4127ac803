// Compares formulas, checks and conditions with an oracle that recomputes everything from nothing.
// For a longer search: FORMULA_SEEDS=1-1000 FORMULA_TRANSACTIONS=1000 npm run test:unit -- formulas/oracle
import { expect, test } from "vitest";
import { RulewrightError } from "../../../../runtime/index.js";
import { dice } from "../../../bench/measure.js";
import { start } from "../../../support/database.js";
import { type Dice, pick, randomTables, type Table, type Term, Terms } from "./random-program.js";

const [FIRST, LAST] = (process.env.FORMULA_SEEDS ?? "1-40").split("-").map(Number);
const TRANSACTIONS = Number(process.env.FORMULA_TRANSACTIONS ?? 80);
const MOST_ROWS = 6;

class Cycle extends Error {}
class Abandoned extends Error {}

function randomProgram(roll: Dice) {
  const tables = randomTables(roll);
  const terms = new Terms(roll, tables);
  const members: string[] = [];
  for (let i = 0, count = 1 + roll(5); i < count; i++) {
    const table = pick(roll, tables);
    const term = terms.about(table, `d${i}`);
    table.formulas.set(`d${i}`, term);
    table.columns.push(`d${i} int32 derived`);
    members.splice(roll(members.length + 1), 0, `derive R:${table.name}.d${i} = ${term.text} % 13;`);
  }
  const [check, when] = [0, 1]
    .map(() => pick(roll, tables))
    .map((table) => ({ table, term: terms.about(table) }));
  members.push(`check(R:${check.table.name}, ${check.term.text} % 23 !== 22);`);
  members.push(
    `odd: when(R:${when.table.name}, ${when.term.text} % 2 === 1) { log(R.rowId, true); } else { log(R.rowId, false); }`,
  );
  const ddl = tables.map(({ name, columns }) => `table ${name} (${columns.join(", ")})`).join("\n");
  return { tables, check, when, ddl, rules: `ruleset r {\n${members.join("\n")}\n}` };
}

/** Works out values from the fields and links that are written, and never reads a derived field. */
function oracle(tables: Table[], classes: Record<string, any>) {
  const known = new Map<string, number | "being computed">();
  const evaluate = (term: Term, row: any) => {
    const scope = { rows: { ...classes, R: row }, derived, isSkipped: false };
    const value = term.value(scope);
    return scope.isSkipped ? undefined : value;
  };
  function derived(row: any, field: string): number {
    const key = `${row.rowId}.${field}`;
    if (known.get(key) === "being computed") throw new Cycle();
    if (!known.has(key)) {
      known.set(key, "being computed");
      known.set(
        key,
        (evaluate(tables.find(({ formulas }) => formulas.has(field))!.formulas.get(field)!, row) ?? 0) % 13,
      );
    }
    return known.get(key) as number;
  }
  const rowsOf = ({ name }: Table): any[] => [...classes[name].list()];
  const cells = tables.flatMap((table) =>
    rowsOf(table).flatMap((row) => [...table.formulas.keys()].map((field) => ({ row, field }))),
  );
  try {
    return {
      evaluate,
      rowsOf,
      cells: cells.map((cell) => ({ ...cell, value: derived(cell.row, cell.field) })),
    };
  } catch (error) {
    if (error instanceof Cycle) return undefined;
    throw error;
  }
}

function write(roll: Dice, table: Table, classes: Record<string, any>): void {
  const rows = [...classes[table.name].list()];
  const [row, link] = [pick(roll, rows), pick(roll, table.links)];
  const choice = roll(10);
  if (!row || (choice < 2 && rows.length < MOST_ROWS)) classes[table.name].insert({ a: roll(6), b: roll(4) });
  else if (choice === 2) row.remove({ force: true });
  else if (choice === 3) row.code = roll(4) === 0 ? null : roll(4);
  else if (choice < 7 && link?.isAssignable)
    row[link.name] = pick(roll, [null, ...classes[link.to.name].list()]);
  else row[pick(roll, ["a", "b"])] = roll(6);
}

const EXPECTED_REFUSALS =
  /^(unique_constraint_violation|single_cardinality_violation|child_already_referenced)$/;
const outcomes = { committed: 0, check_failed: 0, formula_cycle: 0, abandoned: 0 };

test.each(Array.from({ length: LAST - FIRST + 1 }, (_, i) => FIRST + i))("seed %i", async (seed) => {
  const roll = dice(Math.imul(seed, 0x9e3779b1));
  const { tables, check, when, ddl, rules } = randomProgram(roll);
  const program = `${ddl}\n${rules}`;
  const app = await start(ddl, rules).catch((error) => expect.fail(`${error.message}\n${program}`));
  const { db, lines, errors } = app;
  const classes = Object.fromEntries(tables.map(({ name }) => [name, app[name.toUpperCase()]]));
  const holding = new Set<number>();

  const work = (depth: number): void => {
    for (let count = 1 + roll(4); count > 0; count--) {
      const choice = roll(12);
      try {
        if (choice === 0 && depth < 2) db.transaction(() => work(depth + 1));
        else if (choice === 1 && roll(depth > 0 ? 1 : 4) === 0) break;
        else if (choice > 3) write(roll, pick(roll, tables), classes);
        else {
          const cell = pick(roll, oracle(tables, classes)?.cells ?? []);
          if (cell && cell.row[cell.field] !== cell.value)
            expect.fail(`A read of ${cell.field} is wrong in\n${program}`);
        }
      } catch (error) {
        if (
          !(error instanceof Abandoned) &&
          !(error instanceof RulewrightError && EXPECTED_REFUSALS.test(error.code))
        )
          throw error;
      }
    }
    if (roll(depth > 0 ? 2 : 10) === 0) throw new Abandoned();
  };

  for (let i = 0; i < TRANSACTIONS; i++) {
    let [expected, actual]: (keyof typeof outcomes)[] = ["abandoned", "committed"];
    try {
      db.transaction(() => {
        work(0);
        const right = oracle(tables, classes);
        const isBroken = right
          ?.rowsOf(check.table)
          .some((row) => right.evaluate(check.term, row)! % 23 === 22);
        expected = !right ? "formula_cycle" : isBroken ? "check_failed" : "committed";
      });
    } catch (error: any) {
      if (!(error instanceof Abandoned) && !(error.code in outcomes)) throw error;
      actual = error.code ?? "abandoned";
    }
    if (actual !== expected) expect.fail(`Transaction ${i} was ${actual}, not ${expected}, in\n${program}`);
    outcomes[actual]++;

    const right = oracle(tables, classes)!;
    const wrong = right.cells.find(({ row, field, value }) => row[field] !== value);
    if (wrong) expect.fail(`After transaction ${i}, ${wrong.field} is wrong in\n${program}`);
    for (const [id, state] of lines.splice(0).map((line: string) => line.split(" "))) {
      if (holding.delete(Number(id)) === (state === "true"))
        expect.fail(`The blocks do not alternate in\n${program}`);
      if (state === "true") holding.add(Number(id));
    }
    const missed = right
      .rowsOf(when.table)
      .some((row) => holding.has(row.rowId) !== (right.evaluate(when.term, row)! % 2 === 1));
    if (missed) expect.fail(`After transaction ${i}, the condition is wrong in\n${program}`);
  }
  expect(errors).toEqual([]);
});

test("the transactions had every outcome", () => {
  if (process.env.FORMULA_SEEDS) console.log(outcomes);
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(0);
});
