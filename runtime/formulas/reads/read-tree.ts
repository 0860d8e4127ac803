import { NONE, type Slot } from "../../tables/arrays.js";
import { Column } from "../../tables/column.js";
import type { ChangeListener } from "../../tables/listeners.js";
import { Link, type Relationship } from "../../tables/relationship.js";
import type { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import { SlotSet } from "./slot-set.js";
import { Step } from "./steps.js";

/** What can change under an expression: a field, the rows behind a link, or which rows a table has. */
export type Source = Column | Link | Table;

/** The rows that one path reaches from the root. */
export class ReadNode {
  /** Those of them that have changed, and have not been traced back to the root yet. */
  readonly changed = new SlotSet();
  readonly children = new Map<string, ReadNode>();
  /** Set if the step back goes from a child to its parent. */
  readonly upward: Relationship | undefined;

  /** @param back the step from here to `parent`. The root has neither */
  constructor(
    readonly table: Table | undefined,
    readonly parent?: ReadNode,
    readonly back?: Step,
  ) {
    this.upward = back?.link?.isParent === false ? back.link.relationship : undefined;
  }

  /** Visits the rows of the root from which the path reaches `slot`, once for each way. */
  forEachRoot(slot: Slot, visit: (root: Slot) => void): void {
    const { parent, back } = this;
    if (parent === undefined) return visit(slot);
    for (let from = back!.first(slot); from !== NONE; from = back!.next(from))
      parent.forEachRoot(from, visit);
  }
}

/** A change to `source` at some row is a change to that row of `node`. */
export interface Read {
  readonly source: Source;
  readonly node: ReadNode;
}

/**
 * Everything that an expression reads, as a tree of paths from its row. The way from a change to the rows that it
 * concerns is the path reversed, so no row needs a list of those that depend on it.
 */
export class ReadTree {
  readonly root: ReadNode;
  readonly reads: Read[] = [];
  /** Whether a node other than the root may hold changed rows. */
  private isBehind = false;
  /** Each comes after its parent. */
  private readonly nodes: ReadNode[] = [];

  /** @param paths steps joined by `->`, the last of which may be a field: `lines->product->price` */
  constructor(tableSet: TableSet, table: Table | undefined, paths: readonly string[]) {
    this.root = new ReadNode(table);
    for (const path of paths)
      path.split("->").reduce((node, name) => this.extend(tableSet, node, name), this.root);
  }

  note(node: ReadNode, slot: Slot): void {
    // From a child, the way back is a single row, which costs less to find than to remember.
    while (node.upward !== undefined) {
      slot = node.upward.parentOf(slot);
      if (slot === NONE) return;
      node = node.parent!;
    }
    node.changed.add(slot);
    if (node !== this.root) this.isBehind = true;
  }

  /**
   * The rows of the root for which something has changed. Some may be gone. The caller deletes those that it has
   * dealt with.
   *
   * Whether a link is followed before or after it changes does not matter, since the row that held it has been noted too.
   */
  affected(): SlotSet {
    if (this.isBehind === true) this.traceBack();
    return this.root.changed;
  }

  clear(): void {
    if (this.isBehind === true) for (const node of this.nodes) node.changed.clear();
    this.isBehind = false;
    if (this.root.changed.length > 0) this.root.changed.clear();
  }

  private traceBack(): void {
    for (let n = this.nodes.length - 1; n >= 0; n--) {
      const { changed, parent, back } = this.nodes[n];
      if (changed.length === 0) continue;
      // From a scan, every row leads back to the same rows.
      const count = back!.link === undefined ? 1 : changed.length;
      for (let i = 0; i < count; i++) {
        for (let from = back!.first(changed.list[i]); from !== NONE; from = back!.next(from))
          parent!.changed.add(from);
      }
      changed.clear();
    }
    this.isBehind = false;
  }

  private extend(tableSet: TableSet, node: ReadNode, name: string): ReadNode {
    const column = node.table?.columnsByName.get(name);
    if (column) {
      if (!this.reads.some((read) => read.source === column && read.node === node))
        this.reads.push({ source: column, node });
      return node;
    }
    const known = node.children.get(name);
    if (known) return known;
    const step = Step.parse(tableSet, node.table, name);
    const child = new ReadNode(step.target, node, step.reverse(node.table));
    node.children.set(name, child);
    this.nodes.push(child);
    this.reads.push(step.link ? { source: step.link, node } : { source: step.target!, node: child });
    return child;
  }
}

/** Has `listener` hear of each change to `source`. A link's listener hears of both of its ends. */
export function listenTo(source: Source, listener: ChangeListener): void {
  if (source instanceof Column) source.listen(listener);
  else (source instanceof Link ? source.relationship : source).listeners.push(listener);
}

/** Whether the row at which `source` has changed is the `parent` that a listener is given, not its `slot`. */
export function changesAtParent(source: Source): boolean {
  return source instanceof Link && source.isParent;
}
