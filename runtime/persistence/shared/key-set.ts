// What a transaction has read and written, in terms that can be compared: a read is stale if a commit
// that the transaction did not see has written the same key.

import type { Slot } from "../../tables/arrays.js";
import type { Changes } from "../../tables/changes.js";
import type { Identity } from "../../tables/constraints.js";
import type { Part } from "../../tables/undo-log.js";
import type { Relationship } from "../../tables/relationship.js";
import type { ReadObserver, TableSet } from "../../tables/table-set.js";
import type { Index } from "../../tables/table-index.js";
import type { Table } from "../../tables/table.js";

/** Stands for the set of a table's rows, for any key of an index, or for the next identity number or row id. */
export const WHOLE = Symbol("whole");

/** Rows stand here as their objects, since an id is not final until its commit is. */
export class KeySet {
  private readonly items = new Map<object, Set<unknown>>();

  add(scope: object, item: unknown): void {
    const items = this.items.get(scope);
    if (items) items.add(item);
    else this.items.set(scope, new Set([item]));
  }

  addAll(other: KeySet): void {
    for (const [scope, items] of other.items) for (const item of items) this.add(scope, item);
  }

  overlaps(other: KeySet): boolean {
    for (const [scope, mine] of this.items) {
      const theirs = other.items.get(scope);
      if (!theirs) continue;
      const [few, many] = mine.size < theirs.size ? [mine, theirs] : [theirs, mine];
      for (const item of few) if (many.has(item)) return true;
    }
    return false;
  }
}

export class ReadSet extends KeySet implements ReadObserver {
  /** @param firstTentativeId ids from here on are not final */
  constructor(
    private readonly tableSet: TableSet,
    private readonly firstTentativeId: number,
  ) {
    super();
  }

  row(table: Table, slot: Slot): void {
    this.add(table, table.rows[slot]);
  }

  children(relationship: Relationship, parent: Slot): void {
    this.add(relationship, relationship.parentEnd.table.rows[parent]);
  }

  scan(table: Table): void {
    this.add(table, WHOLE);
  }

  lookup(index: Index, key: readonly unknown[] | undefined): void {
    // An index holds no nulls, so nothing that is written can change what such a key finds.
    if (!key?.includes(null)) this.add(index, key ? keyText(key) : WHOLE);
  }

  rowId(id: number): void {
    this.add(this.tableSet, id < this.firstTentativeId ? id : WHOLE);
  }

  identity(identity: Identity): void {
    this.add(identity, WHOLE);
  }

  aggregate(aggregate: object, owner: object | undefined): void {
    this.add(aggregate, owner);
  }
}

/** Adds the keys of the rows that the collected changes have written. */
export function addWrites(keys: KeySet, changes: Changes): void {
  if (changes.count > 0)
    changes.table(0).tableSet.changedAggregates?.(changes, (aggregate, owner) => keys.add(aggregate, owner));
  for (let change = 0; change < changes.count; change++) {
    const [table, slot] = [changes.table(change), changes.slot(change)];
    const isRemoved = changes.isRemoved(change);
    const row = isRemoved ? changes.removal(change).row : table.rows[slot];
    const comesOrGoes = isRemoved || changes.isNew(change);
    const isTouched = (part: Part | undefined): boolean =>
      part !== undefined && changes.firstEntry(change, part) >= 0;

    if (comesOrGoes) keys.add(table, WHOLE);
    if (isRemoved) keys.add(table.tableSet, table.idAt(slot));
    let isWritten =
      comesOrGoes || table.columns.some(isTouched) || [...table.ruleStates.values()].some(isTouched);
    for (const link of table.links.filter(isTouched)) {
      if (link.isParent) keys.add(link.relationship, row);
      else isWritten = true;
    }
    if (isWritten) keys.add(table, row);
    for (const index of table.indexes) {
      if (!comesOrGoes && !index.columns.some(isTouched) && !isTouched(index.membership)) continue;
      const before = index.columns.map((column) => changes.before(change, column));
      const after = index.columns.map((column) => column.get(slot));
      keys.add(index, WHOLE);
      for (const key of [before, after, [before[0]], [after[0]]]) keys.add(index, keyText(key));
    }
  }
}

/** Equal index keys give the same text. Some unequal ones do too, which costs at most a needless rerun. */
function keyText(key: readonly unknown[]): string {
  return key
    .map((part) => (Array.isArray(part) ? keyText(part) : Object(part) === part ? "" : String(part)))
    .join();
}
