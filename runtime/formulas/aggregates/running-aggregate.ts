import type { AggregateInfo } from "../../api/formulas.js";
import type { Handle } from "../../rows/handle.js";
import { NONE, type Slot } from "../../tables/arrays.js";
import type { Table } from "../../tables/table.js";
import type { Evaluator } from "../reads/evaluator.js";
import { WHOLE_DATABASE } from "../reads/steps.js";
import { type Accumulator, withCapacityFor } from "./accumulators.js";
import { Join, type JoinVisitor } from "./join.js";

/** An aggregate's argument, as a function of its owner and of the row of each loop. */
export type Argument = (...rows: (object | undefined)[]) => unknown;

/**
 * One aggregate of a formula, check or condition, with its value for each owner kept as an index is. Before a change,
 * the combinations of rows that it concerns are taken out, and afterwards they are put in again. So the value follows
 * from the tables as they are, whether they were written, rolled back or updated from another process.
 *
 * An owner's value is built when it is first read. It is given up when the owner's own inputs change, or when the
 * argument throws, so that the error reaches whoever reads it next.
 */
export class RunningAggregate implements JoinVisitor {
  readonly join: Join;
  /** How many owners have a value. With none, changes cost nothing. */
  builtCount = 0;
  /** 1 while combinations are put in, and -1 while they are taken out. */
  sign = 1;
  protected accumulator: Accumulator | undefined = undefined;
  private argument: Argument = undefined!;
  private built = new Uint8Array(0);
  private readonly owners: Table | undefined;

  constructor(
    readonly evaluator: Evaluator,
    readonly info: AggregateInfo,
  ) {
    const { tableSet } = evaluator;
    this.owners = info.owner === undefined ? undefined : tableSet.table(info.owner);
    this.join = new Join(tableSet, this.owners, info.loops);
  }

  wants(owner: Slot): boolean {
    return owner < this.built.length && this.built[owner] === 1;
  }

  visit(slots: Int32Array): void {
    const owner = slots[0];
    if (this.built[owner] === 0) return;
    try {
      this.accumulator!.add(owner, this.evaluate(slots), this.sign);
    } catch {
      this.discard(owner);
    }
  }

  add(owner: Slot, value: unknown, sign: number): void {
    if (!this.wants(owner)) return;
    try {
      this.accumulator!.add(owner, value, sign);
    } catch {
      this.discard(owner);
    }
  }

  discard(owner: Slot): void {
    if (!this.wants(owner)) return;
    this.built[owner] = 0;
    this.builtCount--;
    this.accumulator!.reset(owner);
  }

  /**
   * Makes sure that the accumulator has the owner's value, and gives the slot to ask it for. With no owner, as when a
   * link on the way to it is empty, that is the value over no rows.
   */
  protected prepare(owner: object | null | undefined, argument: Argument): Slot {
    const slot = this.owners === undefined ? WHOLE_DATABASE : owner ? (owner as Handle).$slot : NONE;
    this.evaluator.tableSet.reads?.aggregate(this, this.owners?.rows[slot]);
    if (!this.wants(slot)) this.build(slot, argument);
    return slot;
  }

  /** Each call passes the same code as `argument`, which closes over nothing that changes. */
  private build(owner: Slot, argument: Argument): void {
    const accumulator = this.accumulator!;
    this.argument ??= argument;
    accumulator.reset(owner);
    if (owner === NONE) return;
    this.join.forEach(0, owner, {
      wants: () => true,
      visit: (slots) => accumulator.add(owner, this.evaluate(slots), 1),
    });
    this.built = withCapacityFor(this.built, owner);
    this.built[owner] = 1;
    this.builtCount++;
  }

  private evaluate(slots: Int32Array): unknown {
    const { argument, owners } = this;
    const { tables } = this.join;
    const owner = owners?.rows[slots[0]];
    if (tables.length === 2) return argument(owner, tables[1]!.rows[slots[1]]);
    if (tables.length === 3) return argument(owner, tables[1]!.rows[slots[1]], tables[2]!.rows[slots[2]]);
    return argument(...tables.map((table, position) => table?.rows[slots[position]]));
  }
}
