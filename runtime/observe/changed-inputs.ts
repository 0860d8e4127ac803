import type { ReadNode, ReadTree, Source } from "../formulas/reads/read-tree.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import { Column } from "../tables/column.js";
import type { Link } from "../tables/relationship.js";
import { Table } from "../tables/table.js";
import { same, type Value } from "../tables/values.js";
import { CellMap } from "./cell-map.js";
import type { Ring } from "./ring.js";
import type { Write } from "./traced-writes.js";

/** For some rows, the number of a write. */
export type WritesByRow = Map<Slot, number>;

/** Finds, for each row of an expression, a write of one commit that changed what the expression reads. */
export class ChangedInputs {
  /** For each end of a link that has changed: the write that inserted, moved or removed the child. */
  private readonly moves = new CellMap<number>();

  /** @param numbers the commit's writes */
  constructor(
    private readonly ring: Ring<Write>,
    private readonly numbers: CellMap<number>,
    changes: Changes,
  ) {
    for (let change = 0; change < changes.count; change++) {
      for (const link of changes.table(change).links) {
        if (!link.isParent) this.addMove(link, changes.slot(change), changes.linkedBefore(change, link));
      }
    }
  }

  /** It follows each reversed step once for a row, however many changes lie behind that row. */
  of(tree: ReadTree): WritesByRow {
    const found = this.at(tree.root, tree);
    for (const [slot, number] of this.numbers.of(tree.root.table!.insertion)) this.offer(found, slot, number);
    return found;
  }

  private at(node: ReadNode, tree: ReadTree): WritesByRow {
    const found: WritesByRow = new Map();
    for (const read of tree.reads) {
      if (read.node !== node) continue;
      for (const [slot, number] of this.writesTo(read.source)) this.offer(found, slot, number);
    }
    for (const child of node.children.values()) {
      const back = child.back!;
      let changed = [...this.at(child, tree)];
      // From a scan, every row leads back to the same rows.
      if (!back.link)
        changed = [changed.find(([, number]) => this.isComputed(number)) ?? changed[0]].filter(Boolean);
      for (const [slot, number] of changed) {
        for (let from = back.first(slot); from !== NONE; from = back.next(from))
          this.offer(found, from, number);
      }
    }
    return found;
  }

  /** A formula's write is preferred, since it leads on to a write of the other kind and so tells more. */
  private offer(found: WritesByRow, slot: Slot, number: number): void {
    const known = found.get(slot);
    if (known === undefined || (!this.isComputed(known) && this.isComputed(number))) found.set(slot, number);
  }

  private isComputed(number: number): boolean {
    const { part, event, value } = this.ring.get(number)!;
    return (
      part instanceof Column &&
      part.isDerived &&
      (event !== "row_insert" || !same(value as Value, part.blank))
    );
  }

  private writesTo(source: Source): Iterable<[Slot, number]> {
    const { numbers } = this;
    if (source instanceof Table) return [...numbers.of(source.insertion), ...numbers.of(source.removal)];
    if (!(source instanceof Column)) return this.moves.of(source);
    // What a new row was given is told as its insertion.
    return [...numbers.of(source)].map(([slot, number]) => [
      slot,
      this.isComputed(number) ? number : (numbers.get(source.table.insertion, slot) ?? number),
    ]);
  }

  private addMove(link: Link, child: Slot, former: Slot): void {
    const { numbers, moves } = this;
    const { table, target, inverse, relationship } = link;
    const parent = relationship.parents[child];
    if (parent === former) return;
    const number =
      numbers.get(table.removal, child) ??
      numbers.get(table.insertion, child) ??
      (parent === NONE ? numbers.get(target.removal, former) : undefined) ??
      numbers.get(link, child) ??
      numbers.get(inverse, parent) ??
      numbers.get(inverse, former);
    if (number === undefined) return;
    moves.set(link, child, number);
    for (const slot of [former, parent]) if (slot !== NONE) moves.set(inverse, slot, number);
  }
}
