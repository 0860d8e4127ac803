import { NONE, type Slot } from "../../tables/arrays.js";
import type { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import { Step } from "../reads/steps.js";

/** One loop of an aggregate: the rows that `step` reaches from the row at position `from`. */
export interface Loop {
  readonly from: number;
  readonly step: Step;
}

/** A loop that fills position `to`. */
interface Move extends Loop {
  readonly to: number;
}

export interface JoinVisitor {
  /** Whether the combinations of this owner are wanted. */
  wants(owner: Slot): boolean;
  /** Takes one combination: a slot for each position. The array is used again. */
  visit(slots: Int32Array): void;
}

/** Goes through the combinations of rows that an aggregate ranges over. Position 0 is the row that owns it. */
export class Join {
  readonly tables: (Table | undefined)[];
  /** The loop of each position from 1 on, at that index. */
  readonly loops: Loop[] = [];
  private readonly slots: Int32Array;
  /** For each position, how to fill the others from it: back to the owner first, and then outward. */
  private readonly plans: Move[][];

  constructor(
    tableSet: TableSet,
    owner: Table | undefined,
    loops: readonly (readonly [from: number, step: string])[],
  ) {
    this.tables = [owner];
    for (const [from, text] of loops) {
      const step = Step.parse(tableSet, this.tables[from], text);
      this.loops[this.tables.push(step.target) - 1] = { from, step };
    }
    this.slots = new Int32Array(this.tables.length);
    this.plans = this.tables.map((_, position) => this.planFrom(position));
  }

  /** Visits the combinations that have the row `slot` at `position`. */
  forEach(position: number, slot: Slot, visitor: JoinVisitor): void {
    this.slots[position] = slot;
    this.fill(this.plans[position], 0, visitor);
  }

  private fill(plan: readonly Move[], done: number, visitor: JoinVisitor): void {
    const { slots } = this;
    if (done === plan.length) return visitor.visit(slots);
    const { from, step, to } = plan[done];
    for (let slot = step.first(slots[from]); slot !== NONE; slot = step.next(slot)) {
      slots[to] = slot;
      if (to !== 0 || visitor.wants(slot)) this.fill(plan, done + 1, visitor);
    }
  }

  private planFrom(start: number): Move[] {
    const plan: Move[] = [];
    for (let at = start; at !== 0; at = this.loops[at].from) {
      const { from, step } = this.loops[at];
      plan.push({ from: at, step: step.reverse(this.tables[from]), to: from });
    }
    const onTheWay = plan.map(({ from }) => from);
    this.loops.forEach(({ from, step }, to) => onTheWay.includes(to) || plan.push({ from, step, to }));
    return plan;
  }
}
