import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { NONE, type Slot } from "./arrays.js";
import type { Column } from "./column.js";
import type { Part } from "./undo-log.js";
import type { Link } from "./relationship.js";
import type { Index } from "./table-index.js";
import type { Table } from "./table.js";
import type { ValueLink } from "./value-link.js";
import type { Value } from "./values.js";
import { isWide } from "../field-types/index.js";

/** Numbers the rows of an `identity` field. It stays ahead of every value that the field has held. */
export class Identity implements Part {
  /** The highest number so far. */
  last: number | bigint;

  constructor(
    readonly id: number,
    readonly column: Column,
  ) {
    this.last = isWide(column.field.type) ? 0n : 0;
    column.constrained = true;
  }

  next(): number | bigint {
    this.column.table.tableSet.reads?.identity(this);
    return typeof this.last === "bigint" ? this.last + 1n : this.last + 1;
  }

  advance(value: number | bigint | null): void {
    if (value === null || value <= this.last) return;
    this.column.table.tableSet.undoLog.recordObject(this.id, 0, this.last);
    this.last = value;
  }

  undo(entry: number): void {
    this.last = this.column.table.tableSet.undoLog.object(entry);
  }
}

/** What has to hold for each row of a table once a write to it is complete. */
export class Constraints {
  /** The hidden columns of indexes: whether a row meets a condition, and each key that is a call. */
  readonly computed: { column: Column; compute: (slot: Slot) => Value }[] = [];
  readonly uniques: Index[] = [];
  readonly identities: Identity[] = [];
  readonly valueLinks: ValueLink[] = [];
  readonly requiredLinks: Link[] = [];

  constructor(private readonly table: Table) {}

  /** Brings what follows from a row's fields up to date. If this throws, the caller rolls the write back. */
  enforce(slot: Slot): void {
    this.updateIndexMembership(slot);
    this.checkUnique(slot);
    for (const identity of this.identities) identity.advance(identity.column.get(slot) as number);
    for (const link of this.valueLinks) link.enforce(this.table, slot);
  }

  /** Decides which conditional indexes hold the row, and works out its keys that are calls. */
  updateIndexMembership(slot: Slot): void {
    for (const { column, compute } of this.computed) column.write(slot, compute(slot));
  }

  /** There were no duplicates before this row was written, so any there are now involve it. */
  checkUnique(slot: Slot): void {
    for (const index of this.uniques) {
      if (index.isDeferred) continue;
      this.table.tableSet.reads?.lookup(index, keyOf(index, slot));
      if (index.hasDuplicates) throw this.duplicate(index, slot);
    }
  }

  /** Throws if a row that the transaction has touched shares its key in an index that is tested at commit. */
  checkDeferred(slot: Slot): void {
    for (const index of this.uniques) {
      if (!index.isDeferred || index.membership?.get(slot) === false) continue;
      const key = keyOf(index, slot);
      const oldest = index.find(key);
      if (!index.hasDuplicates || oldest === NONE) continue;
      if (index.find(key, this.table.idAt(oldest)) !== NONE) throw this.duplicate(index, slot);
    }
  }

  checkRequiredLinks(slot: Slot): void {
    for (const link of this.requiredLinks) {
      if (link.first(slot) !== NONE) continue;
      const advice = link.relationship.valueLinked ? "Give it the key of one" : "Link it to one";
      throw new RulewrightError(
        "invalid_value",
        `${describeEmptyLink(link, slot)} ${advice} before the commit, or remove it.`,
      );
    }
  }

  private duplicate(index: Index, slot: Slot): RulewrightError {
    const { table } = this;
    const key = keyOf(index, slot);
    const oldest = index.find(key);
    const other = oldest === slot ? index.find(key, table.idAt(slot)) : oldest;
    const fields = index.columns
      .map(({ name }, i) => `${table.name}.${name} = ${show(key[i])}`)
      .join(" and ");
    return new RulewrightError(
      "unique_constraint_violation",
      `Row ${table.idAt(other)} already has ${fields}, which must be unique (index ${index.definition.name}). Use another value, or update that row.`,
    );
  }
}

export function describeEmptyLink({ label, table, target }: Link, slot: Slot): string {
  return `${label} is required, but ${table.name} row ${table.idAt(slot)} has no ${target.name} row there.`;
}

function keyOf(index: Index, slot: Slot): unknown[] {
  return index.columns.map((column) => column.get(slot));
}
