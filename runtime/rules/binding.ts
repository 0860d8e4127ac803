// A database that takes writes cannot do without its formulas, checks and `before_commit` rules.

import { RulewrightError } from "../common/errors.js";
import type { TableSet } from "../tables/table-set.js";
import { isBinding } from "./rule.js";
import type { Subscription } from "./subscription.js";

export function requireFormulas({ tables }: TableSet, active: readonly Subscription[]): void {
  for (const column of tables.flatMap(({ columns }) => columns)) {
    if (!column.isDerived || active.some((rule) => derivedBy(rule) === column)) continue;
    const field = `${column.table.name}.${column.name}`;
    throw new RulewrightError(
      "ruleset_required",
      `${field} is derived, and no ruleset that was given to open has "derive ${field} = ...".`,
    );
  }
}

export function refuseSecondFormula(rules: readonly Subscription[], active: readonly Subscription[]): void {
  for (const rule of rules) {
    const column = derivedBy(rule);
    const other = column && active.find((each) => each !== rule && derivedBy(each) === column);
    if (!other) continue;
    throw new RulewrightError(
      "invalid_argument",
      `The rulesets ${other.ruleset.name} and ${rule.ruleset.name} both have a formula for ${rule.table.name}.${rule.rule.fields![0]}. Keep one.`,
    );
  }
}

export function refuseUnsubscribing(rules: readonly Subscription[]): void {
  const binding = rules.find(({ rule, isActive }) => isActive && isBinding(rule));
  if (!binding) return;
  const { name } = binding.ruleset;
  throw new RulewrightError(
    "ruleset_required",
    `The ruleset ${name} cannot be unsubscribed, since it has a formula, check or before_commit rule. Open the database without it, with migrate: { retire: ["${name}"] }.`,
  );
}

function derivedBy({ rule, table }: Subscription): object | undefined {
  return rule.trigger === "derive" ? table.column(rule.fields![0]) : undefined;
}
