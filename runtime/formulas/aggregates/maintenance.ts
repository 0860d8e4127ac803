// Finds the combinations of rows that a change concerns, and has their aggregate take them out and put them in again.

import type { Slot } from "../../tables/arrays.js";
import type { ChangeListener } from "../../tables/listeners.js";
import type { Column } from "../../tables/column.js";
import { Link, type Relationship } from "../../tables/relationship.js";
import { changesAtParent, listenTo, ReadNode, ReadTree, type Source } from "../reads/read-tree.js";
import type { JoinVisitor } from "./join.js";
import type { RunningAggregate } from "./running-aggregate.js";

/** One place where an aggregate reads what a listener hears of. */
interface Use {
  /** The changed row is a row of `node`, whose root is the row at `position` of a combination. */
  readonly position: number;
  readonly node: ReadNode;
  readonly isAtParent: boolean;
}

/** Keeps an aggregate in step with the tables from now on. Call it for an inner aggregate before an outer one. */
export function maintain(aggregate: RunningAggregate): void {
  const { join, info, evaluator } = aggregate;
  const listeners = new Map<object, AggregateListener>();
  const add = (source: Source, position: number, node: ReadNode): void => {
    const key = source instanceof Link ? source.relationship : source;
    if (!listeners.has(key)) listenTo(source, listeners.set(key, new AggregateListener(aggregate)).get(key)!);
    listeners.get(key)!.add({ position, node, isAtParent: changesAtParent(source) });
  };

  join.loops.forEach(({ from, step: { link, target } }, to) => {
    // Linking or unlinking concerns the combinations that have the child, whichever way the loop goes.
    const position = link?.isParent === false ? from : to;
    add(link?.relationship.childEnd ?? target!, position, new ReadNode(join.tables[position]));
  });
  const column = info.loops.length === 1 && info.field !== undefined && join.tables[1]!.column(info.field);
  const { link } = join.loops[1].step;
  if (column && link?.isParent) column.listen(new ChildFieldListener(aggregate, column, link.relationship));
  else
    join.tables.forEach((table, position) => {
      const paths = info.reads.filter(([from]) => from === position).map(([, path]) => path);
      for (const { source, node } of new ReadTree(evaluator.tableSet, table, paths).reads)
        add(source, position, node);
    });
  // The slot of an owner that has gone passes to another row.
  join.tables[0]?.listeners.push({ before() {}, after: (slot) => aggregate.discard(slot) });
}

/** The usual case, as in `sum(line.amount)`: the field's value is all that is needed, and the parent is the owner. */
class ChildFieldListener implements ChangeListener {
  constructor(
    private readonly aggregate: RunningAggregate,
    private readonly column: Column,
    private readonly relationship: Relationship,
  ) {}

  before(slot: Slot): void {
    this.aggregate.add(this.relationship.parents[slot], this.column.get(slot), -1);
  }

  after(slot: Slot): void {
    this.aggregate.add(this.relationship.parents[slot], this.column.get(slot), 1);
  }
}

class AggregateListener implements ChangeListener {
  /** What the argument reads from the owner concerns all of the owner's combinations. */
  private readonly ofOwner: Use[] = [];
  private readonly ofLoops: Use[] = [];

  constructor(private readonly aggregate: RunningAggregate) {}

  add(use: Use): void {
    (use.position === 0 ? this.ofOwner : this.ofLoops).push(use);
  }

  before(slot: Slot, parent: Slot): void {
    const { aggregate } = this;
    if (aggregate.builtCount === 0) return;
    if (this.ofOwner.length > 0) this.discardOwners(slot, parent);
    if (this.ofLoops.length > 0) this.adjust(slot, parent, -1);
  }

  after(slot: Slot, parent: Slot): void {
    if (this.aggregate.builtCount > 0 && this.ofLoops.length > 0) this.adjust(slot, parent, 1);
  }

  private discardOwners(slot: Slot, parent: Slot): void {
    for (const { node, isAtParent } of this.ofOwner) {
      node.forEachRoot(isAtParent ? parent : slot, (owner) => this.aggregate.discard(owner));
    }
  }

  private adjust(slot: Slot, parent: Slot, sign: number): void {
    const { aggregate, ofLoops } = this;
    const { evaluator } = aggregate;
    const { position, node, isAtParent } = ofLoops[0];
    aggregate.sign = sign;
    evaluator.enter();
    if (ofLoops.length > 1 || node.parent !== undefined) this.adjustEachOnce(slot, parent);
    else this.adjustAt(position, isAtParent === true ? parent : slot, aggregate);
    evaluator.leave();
  }

  /** A combination can reach the changed row in several ways, as over a link from a table to itself. */
  private adjustEachOnce(slot: Slot, parent: Slot): void {
    const { aggregate } = this;
    const seen = new Set<string>();
    const visitor: JoinVisitor = {
      wants: (owner) => aggregate.wants(owner),
      visit(slots) {
        if (seen.size < seen.add(slots.join()).size) aggregate.visit(slots);
      },
    };
    for (const { position, node, isAtParent } of this.ofLoops) {
      node.forEachRoot(isAtParent ? parent : slot, (row) => this.adjustAt(position, row, visitor));
    }
  }

  private adjustAt(position: number, slot: Slot, visitor: JoinVisitor): void {
    const { join } = this.aggregate;
    // A row that is coming or going is in its table on only one side of the change.
    if (join.tables[position]!.rows[slot] !== undefined) join.forEach(position, slot, visitor);
  }
}
