// Removing a row as the application asks for it, with all that `on delete cascade` ties to it.

import { RulewrightError } from "../common/errors.js";
import { counted } from "../util/text.js";
import { NONE, type Slot } from "./arrays.js";
import type { Link } from "./relationship.js";
import type { Table } from "./table.js";

/** It checks first, so if it throws, nothing has changed. */
export function removeRow(table: Table, slot: Slot, force: boolean): void {
  table.tableSet.startWrite(table);
  if (table.isSingleton) throw singletonRefuses(table, "removed");
  if (table.links.some(cascades)) return removeWithDependents(table, slot, force);
  if (!force)
    for (const link of table.links)
      if (protects(link) && link.first(slot) !== NONE) throw stillReferenced(link, slot);
  table.beforeRemoval?.(slot);
  table.remove(slot);
}

export function removeWithDependents(table: Table, slot: Slot, force: boolean): void {
  new CascadingRemoval(table, slot).run(force);
}

export function singletonRefuses({ name }: Table, action: "inserted" | "removed"): RulewrightError {
  return new RulewrightError(
    "invalid_argument",
    `${name} is a singleton table: it always has one row, and none is ${action}. Update that row instead.`,
  );
}

/** Whether the rows behind a link are removed with the row that has it. */
function cascades(link: Link): boolean {
  return link.inverse.definition.onDelete === "cascade";
}

/** Whether the rows behind a link keep the row that has it from being removed. */
function protects(link: Link): boolean {
  return link.many && !link.relationship.valueLinked && link.inverse.definition.onDelete === undefined;
}

/** The rows that go together. They are kept in a list, not on the stack, since a chain of them can be of any length. */
class CascadingRemoval {
  private readonly tables: Table[] = [];
  private readonly slots: Slot[] = [];

  constructor(table: Table, slot: Slot) {
    this.add(table, slot);
    for (let i = 0; i < this.slots.length; i++) {
      for (const link of this.tables[i].links) {
        if (!cascades(link)) continue;
        for (let other = link.first(this.slots[i]); other !== NONE; other = link.next(other))
          this.add(link.target, other);
      }
    }
  }

  run(force: boolean): void {
    const { tables, slots } = this;
    if (!force) slots.forEach((slot, i) => this.checkUnreferenced(tables[i], slot));
    // So each row's derived fields are taken as they were before any of the others went.
    slots.forEach((slot, i) => tables[i].beforeRemoval?.(slot));
    slots.forEach((slot, i) => tables[i].remove(slot));
  }

  private add(table: Table, slot: Slot): void {
    if (this.has(table, slot)) return;
    table.tableSet.reads?.row(table, slot);
    table.marks[slot] = this.slots.length;
    this.tables.push(table);
    this.slots.push(slot);
  }

  /** A mark may be left over from other work, so it counts only if the list has this very row there. */
  private has(table: Table, slot: Slot): boolean {
    const position = table.marks[slot];
    return position < this.slots.length && this.slots[position] === slot && this.tables[position] === table;
  }

  /** A child that goes too does not hold its parent back. */
  private checkUnreferenced(table: Table, slot: Slot): void {
    for (const link of table.links) {
      if (!protects(link)) continue;
      for (let child = link.first(slot); child !== NONE; child = link.next(child)) {
        if (this.has(link.target, child)) continue;
        const [root, rootSlot] = [this.tables[0], this.slots[0]];
        const isRoot = table === root && slot === rootSlot;
        throw stillReferenced(
          link,
          slot,
          isRoot ? "" : `, which would go with ${root.name} row ${root.idAt(rootSlot)},`,
        );
      }
    }
  }
}

function stillReferenced(link: Link, slot: Slot, aside = ""): RulewrightError {
  const count = link.relationship.children.sizes[slot];
  return new RulewrightError(
    "object_still_referenced",
    `${link.table.name} row ${link.table.idAt(slot)}${aside} still has ${counted(count, `${link.target.name} row`)} linked by ${link.label}. Remove or disconnect them first, or call remove({ force: true }).`,
  );
}
