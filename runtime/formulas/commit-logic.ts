import type { Violation } from "../common/errors.js";
import type { CommitLogic, RuleHost } from "../rules/host.js";
import type { RuleType } from "../rules/rule.js";
import type { Subscription } from "../rules/subscription.js";
import type { Table } from "../tables/table.js";
import { ChangedOwners } from "./aggregates/changed-owners.js";
import { BeforeCommit } from "./before-commit.js";
import { Checks } from "./checks.js";
import { FormulaSet, refreshQuietly } from "./derive/formula-set.js";
import { findRecomputation } from "./derive/recompute.js";
import { Expression } from "./expression/expression.js";
import { Evaluator } from "./reads/evaluator.js";
import { Condition } from "./when/condition.js";
import { Conditions } from "./when/conditions.js";

/** The state of each `when`, by its table in one database. A compiled rule is shared between databases. */
const conditionsByTable = new WeakMap<Table, Map<RuleType, Condition>>();

export function conditionOf(table: Table, rule: RuleType): Condition {
  return conditionsByTable.get(table)!.get(rule)!;
}

/** Makes phases of the commit out of the subscribed formulas, checks, conditions and `before_commit` rules. */
export class Logic implements CommitLogic {
  private readonly evaluator: Evaluator;
  private readonly installed = new Set<Subscription>();
  private readonly changedOwners = new ChangedOwners();
  private readonly formulas: FormulaSet;
  private readonly checks: Checks;
  private readonly conditions: Conditions;
  private beforeCommit: BeforeCommit | undefined = undefined;

  constructor(private readonly host: RuleHost) {
    const { tableSet, transactions, settings } = host;
    this.evaluator = new Evaluator(tableSet);
    // Every derived field has its formula from `open` on, so no more come later.
    const formulas = settings.readOnly ? [] : this.takeNew("derive").map((rule) => this.expressionOf(rule));
    this.formulas = new FormulaSet(formulas, transactions);
    this.checks = new Checks(host);
    this.conditions = new Conditions(host);
    if (formulas.length > 0) this.addFormulaPhases();
    if (host.isShared) tableSet.changedAggregates = this.changedOwners.report;
    tableSet.undoLog.onClear = () => {
      this.formulas.reset();
      this.checks.reset();
    };
  }

  async start(): Promise<void> {
    const { checks, conditions } = this.install();
    const recompute = this.recomputation();
    if (recompute) await this.host.commit(recompute, true);
    this.coverStoredRows(checks, conditions);
  }

  reloaded(): (() => void) | undefined {
    this.coverStoredRows([], this.conditions.active);
    return this.recomputation();
  }

  rehearse(): void {
    const { transactions } = this.host;
    const recompute = this.recomputation();
    const trial = transactions.begin();
    try {
      recompute?.();
    } finally {
      trial.rollback();
    }
  }

  update(): void {
    const { checks, conditions } = this.install();
    // Rows that may yet be rolled back are no ground for a warning or a firing.
    this.whenFree(() => this.coverStoredRows(checks, conditions));
  }

  violations(): Violation[] {
    if (this.host.transactions.depth > 0) this.formulas.run();
    return this.checks.violations();
  }

  /** Has the phases follow the subscriptions, and gives the checks and conditions that are new to them. */
  private install(): { checks: Expression[]; conditions: Condition[] } {
    const { transactions, subscriptions, settings } = this.host;
    const { phases } = transactions;
    const checks = this.takeNew("check").map((rule) => this.expressionOf(rule));
    for (const check of checks) this.checks.add(check);
    if (settings.readOnly) return { checks, conditions: [] };
    if (checks.length > 0) phases.set("checks", this.checks);

    for (const rule of this.takeNew("before_commit")) {
      (this.beforeCommit ??= new BeforeCommit(this.host)).add(rule);
      phases.set("before_commit rules", this.beforeCommit);
    }
    for (const rule of this.takeNew("when")) {
      if (!conditionsByTable.has(rule.table)) conditionsByTable.set(rule.table, new Map());
      conditionsByTable
        .get(rule.table)!
        .set(rule.rule, new Condition(this.expressionOf(rule), settings.clock, settings.migrate));
      phases.set("conditions", this.conditions);
    }
    const active = subscriptions.active.filter(({ rule }) => rule.trigger === "when");
    return {
      checks,
      conditions: this.conditions.use(active.map(({ table, rule }) => conditionOf(table, rule))),
    };
  }

  private recomputation(): (() => void) | undefined {
    const { tableSet, settings } = this.host;
    const recompute = settings.readOnly ? undefined : findRecomputation(this.formulas, tableSet);
    if (!recompute) return undefined;
    return () => {
      this.checks.isSuspended = true;
      recompute();
    };
  }

  private coverStoredRows(checks: readonly Expression[], conditions: readonly Condition[]): void {
    for (const check of checks) this.checks.warnOfStoredRows(check);
    for (const condition of conditions) {
      for (const slot of condition.expression.table.slots()) this.conditions.catchUp(condition, slot);
    }
  }

  private addFormulaPhases(): void {
    const { tableSet, transactions, subscriptions } = this.host;
    transactions.phases.set("formulas", this.formulas);
    for (const table of tableSet.tables) {
      const derived = table.columns.filter(({ isDerived }) => isDerived);
      if (derived.length === 0) continue;
      // The anchor of `on_delete` is a copy of the row as it is removed.
      table.beforeRemoval = (slot) => {
        if (this.host.isShared || subscriptions.watchesRemoval(table)) refreshQuietly(derived, slot);
      };
    }
  }

  private takeNew(kind: "derive" | "check" | "when" | "before_commit"): Subscription[] {
    const rules = this.host.subscriptions.active.filter(
      (each) =>
        (each.rule.beforeCommit ? "before_commit" : each.rule.trigger) === kind && !this.installed.has(each),
    );
    for (const rule of rules) this.installed.add(rule);
    return rules;
  }

  private expressionOf(rule: Subscription): Expression {
    const expression = new Expression(rule, this.evaluator);
    if (this.host.isShared) for (const aggregate of expression.aggregates) this.changedOwners.add(aggregate);
    return expression;
  }

  private whenFree(work: () => void): void {
    if (this.host.transactions.depth > 0) queueMicrotask(() => this.whenFree(work));
    else work();
  }
}
