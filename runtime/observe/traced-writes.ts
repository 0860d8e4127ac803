import type { AnyRow } from "../rows/types.js";
import type { EventType } from "../api/rules.js";
import type { Subscription } from "../rules/subscription.js";
import type { Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import { ruleStateOwner } from "../tables/rule-state.js";
import { Column } from "../tables/column.js";
import type { Part } from "../tables/undo-log.js";
import type { Link } from "../tables/relationship.js";
import { Ring } from "./ring.js";

const WRITES = 1 << 16;
export const NO_WRITE = -1;

export class Write {
  /** The record of the commit that made it, or -1 if it was rolled back. */
  record = 0;
  row: AnyRow = undefined!;
  event: EventType = "row_update";
  field: string | undefined = undefined;
  old: unknown = undefined;
  value: unknown = undefined;
  part: Part = undefined!;
  slot: Slot = 0;
  /** The formula or `before_commit` rule that made it inside the commit, or the `when` that it is a signal to. */
  maker: Subscription | undefined = undefined;
  /** With a maker: the number of the write of the same commit that led to this one. */
  cause = NO_WRITE;
  /** What the transaction's own work had left in the field, if a `before_commit` rule wrote over that. */
  replaced: unknown = undefined;
}

/** The writes of the trace. An insert is one write for the row, and then one for each field and link. */
export class TracedWrites {
  readonly ring = new Ring(WRITES, () => new Write());
  private record = 0;
  private slot: Slot = 0;

  add(changes: Changes, record: number): void {
    this.record = record;
    for (let change = 0; change < changes.count; change++) {
      // A many-to-many shows as a change to the links at its ends.
      if (changes.table(change).definition.pairs) continue;
      const sole = changes.solePart(change);
      if (sole >= 0) this.addPart(changes, change, changes.table(change).tableSet.undoLog.parts[sole]);
      else for (const part of changes.parts(change)) this.addPart(changes, change, part);
    }
  }

  /** Keeps which write has fired a `when` for a row. It lies after the commit's own writes, so no entry lists it. */
  addSignal(when: Subscription, slot: Slot, cause: number): void {
    const signal = when.state("signal");
    this.slot = slot;
    const write = this.put(when.table.rows[slot], signal, "row_update", signal.name, undefined, undefined);
    write.maker = when;
    write.cause = cause;
  }

  /** Those of the writes from `first` up to `end` that are still kept. */
  between(first: number, end: number): Write[] {
    const writes: Write[] = [];
    for (let number = Math.max(first, this.ring.oldest); number < end; number++)
      writes.push(this.ring.get(number)!);
    return writes;
  }

  /** The latest committed write from `first` up to `end` that passes `test`. */
  latest(first: number, end: number, test: (write: Write) => boolean): Write | undefined {
    for (let number = end - 1; number >= Math.max(first, this.ring.oldest); number--) {
      const write = this.ring.get(number)!;
      if (write.record >= 0 && test(write)) return write;
    }
    return undefined;
  }

  private addPart(changes: Changes, change: number, part: Part): void {
    const table = changes.table(change);
    const slot = (this.slot = changes.slot(change));
    const row = table.rows[slot];
    if (part instanceof Column) {
      if (part.isField)
        this.put(row, part, "row_update", part.name, changes.before(change, part), part.get(slot));
      else if (part === table.ruleStates.get(part.name)) this.addTime(changes, change, part);
    } else if (part === table.removal) {
      this.put(changes.removal(change).row, part, "row_delete", undefined, undefined, undefined);
    } else if (part === table.insertion) {
      this.put(row, part, "row_insert", undefined, undefined, undefined);
      for (const column of table.columns)
        this.put(row, column, "row_insert", column.name, undefined, column.get(slot));
      for (const link of table.links)
        if (link.name) this.put(row, link, "row_insert", link.name, undefined, linked(link, slot));
    } else {
      const link = part as Link;
      if (link.name)
        this.put(
          row,
          link,
          "row_update",
          link.name,
          formerlyLinked(changes, change, link),
          linked(link, slot),
        );
    }
  }

  /** Each rule on a field marks the time as used in a column of its own. The trace shows that once. */
  private addTime(changes: Changes, change: number, column: Column): void {
    const { field } = ruleStateOwner(column.name);
    const slot = changes.slot(change);
    const isMarked = (other: Column): boolean =>
      ruleStateOwner(other.name).field === field &&
      other.get(slot) !== 0 &&
      changes.firstEntry(change, other) >= 0;
    // The time of a `when` has no field. Its other state has a name after a colon, and is not shown.
    const isShown = field
      ? [...column.table.ruleStates.values()].find(isMarked) === column
      : !column.name.includes(":") && isMarked(column);
    if (!isShown) return;
    this.put(
      column.table.rows[slot],
      column,
      "row_time",
      field,
      changes.before(change, column),
      column.get(slot),
    );
  }

  private put(
    row: object | undefined,
    part: Part,
    event: EventType,
    field: string | undefined,
    old: unknown,
    value: unknown,
  ): Write {
    const write = this.ring.add();
    write.record = this.record;
    write.row = row as AnyRow;
    write.event = event;
    write.field = field;
    write.old = old;
    write.value = value;
    write.part = part;
    write.slot = this.slot;
    write.maker = write.replaced = undefined;
    return write;
  }
}

function linked(link: Link, slot: Slot): unknown {
  return link.many ? link.relationship.children.sizes[slot] : (link.target.rows[link.first(slot)] ?? null);
}

/** A row that the same transaction removed reads as null. */
function formerlyLinked(changes: Changes, change: number, link: Link): unknown {
  if (link.many) return undefined;
  const { undoLog } = link.table.tableSet;
  const entry = changes.firstEntry(change, link);
  const hadOne = !link.isParent || undoLog.b(entry) === 1;
  return (hadOne && link.target.rows[undoLog.a(entry)]) || null;
}
