import type { TableSet } from "../../tables/table-set.js";

/**
 * Marks the time during which the expression of a formula, check or condition runs. It then reads derived fields as
 * they stand, since their order has been seen to, and a function that it calls cannot write.
 */
export class Evaluator {
  private wasWritable = false;

  constructor(readonly tableSet: TableSet) {}

  enter(): void {
    if (this.tableSet.evaluations++ > 0) return;
    const { undoLog } = this.tableSet;
    this.wasWritable = undoLog.writable;
    undoLog.writable = false;
  }

  leave(): void {
    if (--this.tableSet.evaluations === 0) this.tableSet.undoLog.writable = this.wasWritable;
  }
}
