import type { Slot } from "../../tables/arrays.js";
import type { Column } from "../../tables/column.js";
import { same } from "../../tables/values.js";
import type { Expression } from "../expression/expression.js";
import { changesAtParent, listenTo, type ReadNode, type ReadTree, type Source } from "../reads/read-tree.js";
import type { ChangeListener } from "../../tables/listeners.js";

/** The formulas that may have rows to compute. It lets a transaction end without asking each one. */
export interface Agenda {
  add(formula: Formula): void;
}

/** One derived field. It notes which rows are out of date as their inputs change, and computes them when asked. */
export class Formula {
  readonly column: Column;
  readonly reads: ReadTree;
  isOnAgenda = false;
  /** Its place in the order of computing. Formulas that read each other have the same one. */
  rank = 0;

  constructor(
    readonly expression: Expression,
    agenda: Agenda,
  ) {
    const { table, subscription, reads } = expression;
    this.column = table.column(subscription.rule.fields![0]);
    this.reads = reads;
    const watch = (source: Source, node: ReadNode): void =>
      listenTo(source, new InputListener(this, agenda, node, changesAtParent(source)));
    for (const { source, node } of reads.reads) watch(source, node);
    watch(table, reads.root);
    // Rolling back to a savepoint can undo a value and leave the change of its inputs.
    watch(this.column, reads.root);
  }

  /** Computes one row, if it is out of date. The formulas that this one reads have to be current for it. */
  update(slot: Slot): void {
    const outdated = this.reads.affected();
    if (!outdated.has(slot)) return;
    this.compute(slot);
    outdated.delete(slot);
  }

  /** Computes all rows that are out of date. If one throws, it and those after it stay so. */
  updateAll(): void {
    const outdated = this.reads.affected();
    for (let i = 0; i < outdated.length; i++) {
      const slot = outdated.list[i];
      if (!outdated.has(slot)) continue;
      this.compute(slot);
      outdated.delete(slot);
    }
    outdated.clear();
  }

  /** Whether a row holds what the formula gives for its inputs as they stand. */
  isCurrent(slot: Slot): boolean {
    try {
      const { column } = this;
      const value = this.expression.evaluate(slot);
      return same(value === undefined ? column.blank : column.accept(value, slot), column.get(slot));
    } catch {
      // An input may be out of date itself. If not, the error comes again when the row is computed.
      return false;
    }
  }

  private compute(slot: Slot): void {
    const { column, expression } = this;
    if (column.table.rows[slot] === undefined) return;
    try {
      const value = expression.run(slot);
      column.setDerived(slot, value === undefined ? column.blank : value);
    } catch (error) {
      expression.subscription.counters.failed++;
      throw error;
    }
  }
}

class InputListener implements ChangeListener {
  constructor(
    private readonly formula: Formula,
    private readonly agenda: Agenda,
    private readonly node: ReadNode,
    private readonly isAtParent: boolean,
  ) {}

  before(): void {}

  after(slot: Slot, parent: Slot): void {
    const { formula } = this;
    formula.reads.note(this.node, this.isAtParent === true ? parent : slot);
    if (formula.isOnAgenda === false) this.agenda.add(formula);
  }
}
