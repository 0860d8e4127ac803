import { type Slot, widen } from "../../tables/arrays.js";
import type { Table } from "../../tables/table.js";
import { linkSnapshot, tableSnapshot } from "../snapshot/fill.js";
import type { RecordLog } from "./record-log.js";

/** Rows are copied out this many at a time, so that a large commit needs little more memory. */
const ROWS_PER_SLICE = 8192;

/**
 * The rows of a table that have changed since the last write. However many commits that took, it holds no
 * more than a mark for each row, and the id of each stored row that was removed.
 */
export class DirtyRows {
  private marks = new Uint8Array(0);
  private slots: Slot[] = [];
  removed: number[] = [];

  constructor(
    readonly table: Table,
    readonly position: number,
  ) {}

  get isClean(): boolean {
    return this.slots.length + this.removed.length === 0;
  }

  has(slot: Slot): boolean {
    return slot < this.marks.length && this.marks[slot] === 1;
  }

  mark(slot: Slot): void {
    if (slot >= this.marks.length) this.marks = widen(this.marks, this.table.capacity);
    if (this.marks[slot] === 0) this.slots.push(slot);
    this.marks[slot] = 1;
  }

  write(log: RecordLog): void {
    if (this.isClean) return;
    const { table, position } = this;
    const relationships = table.links.filter(({ isParent }) => !isParent).map((link) => link.relationship);
    for (const slot of this.slots) this.marks[slot] = 0;
    const live = this.slots.filter((slot) => table.rows[slot] !== undefined);
    for (let start = 0; start < Math.max(live.length, this.removed.length); start += ROWS_PER_SLICE) {
      const slots = live.slice(start, start + ROWS_PER_SLICE);
      const { ids, fields, ruleStates } = tableSnapshot(table, slots);
      const links = relationships.map((relationship) => linkSnapshot(relationship, slots));
      const removed = this.removed.slice(start, start + ROWS_PER_SLICE);
      log.addRows({ table: position, ids, fields, ruleStates, links, removed });
    }
    this.slots = [];
    this.removed = [];
  }
}
