// Compares formulas, checks and conditions with an oracle that recomputes everything from nothing.
// For a longer search: FORMULA_SEEDS=1-1000 FORMULA_TRANSACTIONS=1000 npm test -- formulas/oracle
import { expect, test } from "vitest";
import { RulewrightError } from "../../../../runtime/index.js";
import { dice } from "../../../support/dice.js";
import { start } from "../../../support/database.js";
import { runsOf } from "../../../support/runs.js";
import { EXPECTED_REFUSALS, oracle, randomProgram, write } from "./model.js";
import { pick } from "./random-program.js";

const [FIRST, LAST] = (process.env.FORMULA_SEEDS ?? `1-${runsOf(240)}`).split("-").map(Number);
const TRANSACTIONS = Number(process.env.FORMULA_TRANSACTIONS ?? 80);

class Abandoned extends Error {}

const outcomes = { committed: 0, check_failed: 0, formula_cycle: 0, abandoned: 0 };

test.each(Array.from({ length: LAST - FIRST + 1 }, (_, i) => FIRST + i))("seed %i", async (seed) => {
  const roll = dice(Math.imul(seed, 0x9e3779b1));
  const { tables, check, when, ddl, rules } = randomProgram(roll);
  const program = `${ddl}\n${rules}`;
  const app = await start(ddl, rules).catch((error) => expect.fail(`${error.message}\n${program}`));
  const { db, lines, errors } = app;
  const classes = Object.fromEntries(tables.map(({ name }) => [name, app[name.toUpperCase()]]));
  classes.settings = app.Settings;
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
        const isBroken = right?.rowsOf(check.table).some((row) => right.evaluate(check.term, row)! % 7 === 6);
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
