import { keyFields } from "../util/link-text.js";
import { NONE, type Slot, widen } from "./arrays.js";
import { SlotLists } from "./slot-lists.js";
import type { EndDefinition, RelationshipDefinition } from "./definition.js";
import type { UndoLog, Part } from "./undo-log.js";
import { type ChangeListener, notifyAfter, notifyBefore } from "./listeners.js";
import type { Pairs } from "./pairs.js";
import type { Table } from "./table.js";

/** Which parent each child has, and each parent's children in the order they were linked. */
export class Relationship {
  parents = new Int32Array(0);
  readonly children = new SlotLists();
  readonly parentEnd: Link;
  readonly childEnd: Link;
  readonly valueLinked: boolean;
  readonly listeners: ChangeListener[] = [];
  private readonly undoLog: UndoLog;

  constructor(
    readonly definition: RelationshipDefinition,
    parent: Table,
    child: Table,
  ) {
    this.undoLog = parent.tableSet.undoLog;
    this.valueLinked = keyFields(definition.parent).length > 0;
    this.parentEnd = this.undoLog.register((id) => new Link(id, this, true, parent, child));
    this.childEnd = this.undoLog.register((id) => new Link(id, this, false, child, parent));
    parent.links.push(this.parentEnd);
    child.links.push(this.childEnd);
  }

  /** As `parents[child]`, and a shared database hears that this was read. */
  parentOf(child: Slot): Slot {
    const { table } = this.childEnd;
    table.tableSet.reads?.row(table, child);
    return this.parents[child];
  }

  /**
   * Gives `child` another parent, or none. It is undoable and checks nothing.
   * The child's entry holds all that undoing needs. The parents' entries only say that they changed too.
   */
  move(child: Slot, parent: Slot, stamp?: number): void {
    const { children, undoLog } = this;
    const former = this.parents[child];
    if (former === parent) return;
    undoLog.record(this.childEnd.id, child, former, children.previous[child], children.stamps[child]);
    if (former !== NONE) {
      undoLog.record(this.parentEnd.id, former, child, 1, 0);
      this.detach(child);
    }
    if (parent === NONE) return;
    undoLog.record(this.parentEnd.id, parent, child, 0, 0);
    this.place(child, parent, stamp ?? this.childEnd.table.tableSet.nextStamp++);
  }

  /** Links a child that has no parent, leaving no trace in the undo log. */
  place(child: Slot, parent: Slot, stamp: number): void {
    notifyBefore(this.listeners, child, parent);
    this.parents[child] = parent;
    this.children.add(parent, child, stamp);
    notifyAfter(this.listeners, child, parent);
  }

  undoMove(entry: number): void {
    const { children, undoLog } = this;
    const child = undoLog.slot(entry);
    const former = undoLog.a(entry);
    if (this.parents[child] !== NONE) this.detach(child);
    if (former === NONE) return;
    notifyBefore(this.listeners, child, former);
    children.insertAfter(former, undoLog.b(entry), child, undoLog.number(entry));
    this.parents[child] = former;
    notifyAfter(this.listeners, child, former);
  }

  private detach(child: Slot): void {
    const parent = this.parents[child];
    notifyBefore(this.listeners, child, parent);
    this.children.delete(parent, child);
    this.parents[child] = NONE;
    notifyAfter(this.listeners, child, parent);
  }
}

/** A relationship as seen from one of its tables. */
export class Link implements Part {
  /** Absent at the far end of a one-way relationship. */
  readonly name: string | undefined;
  readonly many: boolean;
  readonly definition: EndDefinition;
  /** Set at an end of a many-to-many. `target` is then the table of pairs, and the methods here are about those. */
  pairs: Pairs | undefined = undefined;

  constructor(
    readonly id: number,
    readonly relationship: Relationship,
    readonly isParent: boolean,
    readonly table: Table,
    readonly target: Table,
  ) {
    const { parent, child, many } = relationship.definition;
    this.definition = isParent ? parent : child;
    this.name = this.definition.link;
    this.many = isParent && many;
  }

  get inverse(): Link {
    return this.isParent ? this.relationship.childEnd : this.relationship.parentEnd;
  }

  /** The table whose rows the application finds behind it. */
  get far(): Table {
    return this.pairs?.onward.target ?? this.target;
  }

  /** The row of `far` that a row of `target` stands for. */
  farRow(linked: Slot): Slot {
    return this.pairs === undefined || linked === NONE ? linked : this.pairs.otherOf(linked);
  }

  /** `table.link`, for messages. */
  get label(): string {
    return this.name === undefined ? this.inverse.label : `${this.table.name}.${this.name}`;
  }

  /** The linked row, or the first of them. */
  first(slot: Slot): Slot {
    if (!this.isParent) return this.relationship.parents[slot];
    this.table.tableSet.reads?.children(this.relationship, slot);
    return this.relationship.children.firsts[slot];
  }

  /** The linked row after `other`, or `NONE`. */
  next(other: Slot): Slot {
    return this.many ? this.relationship.children.next[other] : NONE;
  }

  /** Whether `other`, a row of `far`, is linked to `slot` here. */
  holds(slot: Slot, other: Slot): boolean {
    if (this.pairs) return this.pairs.find(slot, other) !== NONE;
    return this.isParent ? this.relationship.parents[other] === slot : this.first(slot) === other;
  }

  /** Unlinks every row that is linked to `slot` here. */
  clear(slot: Slot): void {
    if (!this.isParent) return this.relationship.move(slot, NONE);
    for (let child; (child = this.first(slot)) !== NONE;) this.relationship.move(child, NONE);
  }

  grow(capacity: number): void {
    const { relationship } = this;
    if (this.isParent) return relationship.children.growOwners(capacity);
    relationship.parents = widen(relationship.parents, capacity);
    relationship.children.growMembers(capacity);
  }

  undo(entry: number): void {
    if (!this.isParent) this.relationship.undoMove(entry);
  }
}
