import { NONE, type Slot } from "./arrays.js";
import type { Relationship } from "./relationship.js";
import type { Index } from "./table-index.js";
import type { Table } from "./table.js";
import { asOperand, compare } from "./values.js";

/** Keeps rows linked exactly while their key fields are equal. */
export class ValueLink {
  /** Each index is on its table's key fields alone, in matching order. */
  constructor(
    private readonly relationship: Relationship,
    private readonly parentIndex: Index,
    private readonly childIndex: Index,
  ) {}

  /** Relinks a row that is new or whose fields have changed. In a self-relationship it plays both parts. */
  enforce(table: Table, slot: Slot): void {
    if (table === this.parentIndex.table) this.relinkParent(slot);
    if (table === this.childIndex.table) this.relinkChild(slot);
  }

  private relinkChild(child: Slot): void {
    const { parentIndex, childIndex } = this;
    this.relationship.move(child, parentIndex.find(keyFor(parentIndex, childIndex, child)));
  }

  private relinkParent(parent: Slot): void {
    const { relationship, parentIndex, childIndex } = this;
    // The children all have one key, so the first speaks for them, unless it is the row being written.
    const first = relationship.parentEnd.first(parent);
    const isSelf = first === parent && childIndex.table === parentIndex.table;
    if (first !== NONE && !isSelf && this.isMatch(parent, first)) return;

    for (const child of relationship.children.slots(parent)) this.relinkChild(child);
    const wanted = keyFor(childIndex, parentIndex, parent);
    for (let child = childIndex.find(wanted); child !== NONE;) {
      relationship.move(child, parent);
      child = childIndex.find(wanted, childIndex.table.idAt(child));
    }
  }

  private isMatch(parent: Slot, child: Slot): boolean {
    const { columns } = this.childIndex;
    return this.parentIndex.columns.every((column, i) =>
      compare("=", columns[i].get(child), column.get(parent)),
    );
  }
}

/** The key that a row has in the index `own`, as a key to look up in `other`. */
function keyFor(other: Index, own: Index, slot: Slot): unknown[] {
  return other.columns.map(({ field }, i) => asOperand(field, own.columns[i].get(slot)));
}
