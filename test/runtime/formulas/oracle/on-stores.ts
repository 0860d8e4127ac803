// Runs the oracle's programs on a store. For a longer search, set FORMULA_SEEDS as for agreement.test.ts.
import { expect, test } from "vitest";
import type { Database } from "../../../../runtime/index.js";
import { dice } from "../../../support/dice.js";
import { version } from "../../history/support.js";
import { EXPECTED_REFUSALS, oracle, randomProgram, write } from "./model.js";
import { pick } from "./random-program.js";

const ROUNDS = 30;
const RARITY = 5;

/** @param hasCondition for each process that shares the store, whether it has the ruleset with the `when` */
export function testAgainstOracle(create: () => string, hasCondition: boolean[], seeds: string) {
  const [first, last] = (process.env.FORMULA_SEEDS ?? seeds).split("-").map(Number);
  const name = `the oracle agrees with processes [${hasCondition}], seed %i`;

  test.each(Array.from({ length: last - first + 1 }, (_, i) => first + i))(name, async (seed) => {
    const roll = dice(Math.imul(seed, 0x9e3779b1));
    const { tables, check, when, ddl, rules: together } = randomProgram(roll, RARITY);
    const rules = together.replace("odd: when", "} ruleset watch { odd: when");
    const path = create();
    const errors: unknown[] = [];
    const processes = hasCondition.map((has) => {
      const program = version(ddl, rules, { onError: (error) => errors.push(error) });
      const { r, watch } = program.app.rulesets;
      const open = () =>
        program.open(path, {
          rulesets: has ? [r, watch] : [r],
          dispatch: pick(roll, ["sync", "background"]),
        });
      return { ...program, open, db: undefined! as Database };
    });
    const classesOf = ({ app }: any) => ({
      settings: app.Settings,
      ...Object.fromEntries(tables.map(({ name }) => [name, app[name.toUpperCase()]])),
    });
    const expectFormulas = (process: object, modulus?: number) => {
      const right = oracle(tables, classesOf(process), modulus)!;
      expect(
        right.cells.map(({ row, field }) => row[field]),
        `${ddl}\n${rules}`,
      ).toEqual(right.cells.map(({ value }) => value + 0));
      return right;
    };
    // The oracle stays out of these functions. It reads every row, and would hide a conflict that goes unnoticed.
    const commitRandomly = (process: (typeof processes)[0], seed: number) =>
      process.db
        .commit(() => {
          const own = dice(seed);
          for (let count = 1 + own(2); count > 0; count--) write(own, pick(own, tables), classesOf(process));
        })
        .catch((error) => {
          if (!EXPECTED_REFUSALS.test(error.code) && !/^(check_failed|formula_cycle)$/.test(error.code))
            throw error;
        });

    for (const process of processes) process.db = await process.open();
    for (let round = 0; round < ROUNDS; round++) {
      await Promise.all(
        [...processes, ...processes].map((each) =>
          commitRandomly(each, Math.imul(1 + roll(1e6), 0x9e3779b1)),
        ),
      );
      if (roll(8) === 0) {
        const process = pick(roll, processes);
        await process.db.close();
        process.db = await process.open();
      }
      for (const { db } of [...processes, ...processes]) await db.refresh().then(() => db.idle());

      const lines = processes.flatMap(({ lines }) => lines);
      const count = (line: string) => lines.filter((each) => each === line).length;
      for (const process of processes) {
        const { rowsOf, evaluate } = expectFormulas(process);
        const broken = rowsOf(check.table).filter(
          (row) => evaluate(check.term, row)! % RARITY === RARITY - 1,
        );
        expect(broken, `${ddl}\n${rules}`).toEqual([]);
        for (const row of rowsOf(when.table)) {
          const balance = count(`${row.rowId} true`) - count(`${row.rowId} false`);
          expect(balance, `${ddl}\n${rules}`).toBe(Number(evaluate(when.term, row)! % 2 === 1));
        }
      }
    }
    expect(errors).toEqual([]);

    for (const { db } of processes) await db.close();
    const changed = version(ddl, rules.replaceAll("% 13;", "% 11;"));
    await changed.open(path);
    expectFormulas(changed, 11);
  });
}
