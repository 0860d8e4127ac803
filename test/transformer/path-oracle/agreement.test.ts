import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { translate } from "../../../transformer/translate.js";
import { typeErrors } from "../../support/type-errors.js";
import { compile, interpret, shrink } from "./compare.js";
import type { Rule } from "./model.js";
import { printRules, printSchema } from "./print.js";
import { randomModel, randomWorld } from "./random-data.js";
import { randomRule } from "./random-rule.js";
import { Random } from "./random.js";
import { runsOf } from "../../support/runs.js";

// For a longer search: ORACLE_SEEDS=100-2000 npx vitest run --config .config/vitest.config.js test/transformer/path-oracle
const [first, last] = (process.env.ORACLE_SEEDS ?? `1-${runsOf(25)}`).split("-").map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, i) => first + i);
const RULES_PER_SCHEMA = 8;

test.each(seeds)(
  "compiled rules do what the interpreter does, with and without indexes: seed %i",
  async (seed) => {
    const random = new Random(`rules ${seed}`);
    const model = randomModel(random);
    const world = () => randomWorld(model, new Random(`rows ${seed}`));
    const rejected: Rule[] = [];
    const cases = [];
    while (cases.length < RULES_PER_SCHEMA) {
      const rule = randomRule(model, random, rejected);
      const expected = interpret(rule, world());
      if (expected) cases.push({ rule, expected });
    }

    for (const indexes of [undefined, seed]) {
      const source = (rule: Rule) => `${printSchema(model, indexes)}\n${printRules([rule])}\n`;
      const alone = async (rule: Rule) => {
        try {
          return await compile(model, [rule], indexes)(0, world());
        } catch (error) {
          return String(error);
        }
      };
      const together = attempt(() =>
        compile(
          model,
          cases.map(({ rule }) => rule),
          indexes,
        ),
      );

      for (const [i, { rule, expected }] of cases.entries()) {
        if (isDeepStrictEqual(together ? await together(i, world()) : await alone(rule), expected)) continue;
        await shrink(rule, async () => {
          const outcome = interpret(rule, world());
          return outcome !== undefined && !isDeepStrictEqual(await alone(rule), outcome);
        });
        expect(await alone(rule), source(rule)).toEqual(interpret(rule, world()));
        expect.unreachable(`This rule goes wrong only beside others:\n${source(rule)}`);
      }
      expect(together).toBeDefined();
    }

    const schema = printSchema(model);
    const accepted = (rule: Rule) =>
      translate("/app.ruleset", printRules([rule]), () => schema).diagnostics.every(
        (d) => d.severity !== "error",
      );
    for (const rule of rejected.slice(0, RULES_PER_SCHEMA).filter(accepted)) {
      expect.unreachable(`The language forbids this rule:\n${schema}\n${printRules([rule])}`);
    }
  },
);

test("the translations of random rules are well typed", () => {
  const files = seeds.slice(0, 40).flatMap((seed) => {
    const random = new Random(`types ${seed}`);
    const model = randomModel(random);
    const rules = Array.from({ length: 4 }, () => randomRule(model, random, []));
    return [
      [`${seed}/app.ddl`, printSchema(model, seed)],
      [`${seed}/app.ruleset`, printRules(rules)],
    ];
  });
  // Random conditions contradict each other now and then, which TypeScript rightly points out.
  expect(typeErrors(Object.fromEntries(files)).filter((error) => !error.startsWith("TS2367"))).toEqual([]);
});

function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}
