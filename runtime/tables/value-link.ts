import { NONE, type Slot } from "./arrays.js";
import type { Column } from "./column.js";
import type { Relationship } from "./relationship.js";
import type { Index } from "./table-index.js";
import type { Table } from "./table.js";
import { asOperand, compare } from "./values.js";

/** Keeps rows linked exactly while their key fields are equal. */
export class ValueLink {
  private readonly parentKey: Column;
  private readonly childKey: Column;

  /** Each index is on its table's key field alone. */
  constructor(
    private readonly relationship: Relationship,
    private readonly parentIndex: Index,
    private readonly childIndex: Index,
  ) {
    this.parentKey = parentIndex.columns[0];
    this.childKey = childIndex.columns[0];
  }

  /** Relinks a row that is new or whose fields have changed. In a self-relationship it plays both parts. */
  enforce(table: Table, slot: Slot): void {
    if (table === this.parentIndex.table) this.relinkParent(slot);
    if (table === this.childIndex.table) this.relinkChild(slot);
  }

  private relinkChild(child: Slot): void {
    const key = asOperand(this.parentKey.field, this.childKey.get(child));
    this.relationship.move(child, this.parentIndex.find([key]));
  }

  private relinkParent(parent: Slot): void {
    const { relationship, childIndex } = this;
    const key = this.parentKey.get(parent);
    // The children all have one key, so the first speaks for them, unless it is the row being written.
    const first = relationship.parentEnd.first(parent);
    const isSelf = first === parent && childIndex.table === this.parentIndex.table;
    if (first !== NONE && !isSelf && compare("=", this.childKey.get(first), key)) return;

    for (const child of relationship.children.slots(parent)) this.relinkChild(child);
    const wanted = [asOperand(this.childKey.field, key)];
    for (let child = childIndex.find(wanted); child !== NONE;) {
      relationship.move(child, parent);
      child = childIndex.find(wanted, childIndex.table.idAt(child));
    }
  }
}
