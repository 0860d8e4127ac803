import type { Slot } from "../tables/arrays.js";
import type { Link } from "../tables/relationship.js";
import type { Table } from "../tables/table.js";
import { LinkedRows } from "./containers.js";
import { Cursor } from "./cursors.js";

/** The rows behind an end of a many-to-many, in the order they were connected. */
export class PairedRows extends LinkedRows {
  override cursor(): Cursor {
    return new FarRowCursor(super.cursor(), this.link);
  }

  override cursorFromEnd(): Cursor {
    return new FarRowCursor(super.cursorFromEnd(), this.link);
  }

  override stampOf(slot: Slot): number {
    return super.stampOf(this.link.pairs!.find(this.owner(), slot));
  }

  override clear(): void {
    this.link.pairs!.clear(this.startWrite());
  }
}

/** Walks a row's pairs, and gives the row at the far end of each. */
class FarRowCursor extends Cursor {
  readonly table: Table;

  constructor(
    private readonly pairs: Cursor,
    private readonly link: Link,
  ) {
    super();
    this.table = link.far;
  }

  advance(): Slot {
    return this.link.farRow(this.pairs.advance());
  }
}
