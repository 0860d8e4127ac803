import type { Aggregator, ExpressionInfo } from "../../api/formulas.js";
import type { RuleContext } from "../../api/rules.js";
import type { RuleType } from "../../rules/rule.js";
import type { Subscription } from "../../rules/subscription.js";
import type { Slot } from "../../tables/arrays.js";
import type { Table } from "../../tables/table.js";
import { AggregateFunctions } from "../aggregates/aggregate-functions.js";
import { maintain } from "../aggregates/maintenance.js";
import type { Evaluator } from "../reads/evaluator.js";
import { ReadTree } from "../reads/read-tree.js";

/** A compiled expression. It gives `undefined` if it has no value, because a to-one step has no row. */
export type Evaluate = (anchor: object, aggregates: readonly Aggregator[], context?: RuleContext) => unknown;

/** A `derive`, `check` or `when`. */
export interface ExpressionRule extends RuleType, ExpressionInfo {
  readonly evaluate: Evaluate;
}

/** The expression of one formula, check or condition in one database. */
export class Expression {
  readonly table: Table;
  readonly reads: ReadTree;
  readonly aggregates: readonly AggregateFunctions[];
  private readonly code: Evaluate;

  constructor(
    readonly subscription: Subscription,
    private readonly evaluator: Evaluator,
  ) {
    const { paths, aggregates = [], evaluate } = subscription.rule as ExpressionRule;
    this.table = subscription.table;
    this.reads = new ReadTree(evaluator.tableSet, this.table, paths);
    this.aggregates = aggregates.map((info) => new AggregateFunctions(evaluator, info));
    this.aggregates.forEach(maintain);
    this.code = evaluate;
  }

  /** Its value for a row, from the derived fields as they stand. `code` may be another part of the same rule. */
  evaluate(slot: Slot, context?: RuleContext, code = this.code): unknown {
    const { evaluator, table } = this;
    table.tableSet.reads?.row(table, slot);
    evaluator.enter();
    try {
      return code(table.rows[slot]!, this.aggregates, context);
    } finally {
      evaluator.leave();
    }
  }

  /** As `evaluate`, and counts as a run of the rule. */
  run(slot: Slot, context?: RuleContext): unknown {
    const { counters } = this.subscription;
    const isTimed = counters.schedule();
    const start = isTimed ? performance.now() : 0;
    counters.invoked++;
    const value = this.evaluate(slot, context);
    if (isTimed) counters.time(start, start);
    return value;
  }
}
