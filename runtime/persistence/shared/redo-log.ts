import type { Handle } from "../../rows/handle.js";
import { NONE } from "../../tables/arrays.js";
import type { Changes } from "../../tables/changes.js";
import type { Column } from "../../tables/column.js";
import type { Identity } from "../../tables/constraints.js";
import type { Relationship } from "../../tables/relationship.js";
import type { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import type { Value } from "../../tables/values.js";
import { addWrites, KeySet, WHOLE } from "./key-set.js";

interface RowWrite {
  readonly table: Table;
  readonly row: Handle;
  /** For an insert: how many ids the transaction had taken before. */
  readonly idOffset: number | undefined;
  readonly values: readonly (readonly [Column, Value])[];
}

interface Move {
  readonly relationship: Relationship;
  readonly child: Handle;
  readonly parent: Handle | undefined;
  readonly stamp: number;
}

/**
 * A transaction's net writes, kept so that it can be rolled back and later done again without running its
 * code. Ids and stamps are then given afresh, after whatever other processes have committed meanwhile.
 */
export class RedoLog {
  readonly keys = new KeySet();
  private readonly writes: RowWrite[] = [];
  private readonly moves: Move[] = [];
  private readonly removals: Handle[] = [];
  private readonly counts: [Identity, number | bigint][] = [];
  private ids = 0;
  private stamps = 0;
  private readonly firstId: number;
  private readonly firstStamp: number;
  private readonly countsBefore: readonly (number | bigint)[];

  /** To be made just before the transaction. */
  constructor(
    private readonly tableSet: TableSet,
    private readonly identities: readonly Identity[],
  ) {
    this.firstId = tableSet.nextId;
    this.firstStamp = tableSet.nextStamp;
    this.countsBefore = identities.map(({ last }) => last);
  }

  get hasRemovals(): boolean {
    return this.removals.length > 0;
  }

  /** Takes in the transaction's changes, once they are collected. */
  record(changes: Changes): void {
    for (let change = 0; change < changes.count; change++) {
      if (!changes.isRemoved(change)) this.recordRow(changes, change);
      else if (!changes.isNew(change)) this.removals.push(changes.removal(change).row as Handle);
    }
    this.moves.sort((a, b) => a.stamp - b.stamp);
    addWrites(this.keys, changes);
    this.ids = this.tableSet.nextId - this.firstId;
    this.stamps = this.tableSet.nextStamp - this.firstStamp;
    if (this.ids > 0) this.keys.add(this.tableSet, WHOLE);
    this.identities.forEach((identity, i) => {
      if (identity.last === this.countsBefore[i]) return;
      this.counts.push([identity, identity.last]);
      this.keys.add(identity, WHOLE);
    });
  }

  /** Does the writes again, undoably. It checks nothing: what the transaction read has to be unchanged. */
  apply(): void {
    const { tableSet } = this;
    for (const { table, row, idOffset, values } of this.writes) {
      const slot = idOffset === undefined ? row.$slot : table.allocate();
      for (const [column, value] of values) column[idOffset === undefined ? "write" : "put"](slot, value);
      if (idOffset !== undefined) table.insert(slot, tableSet.nextId + idOffset, row);
      table.constraints.updateIndexMembership(slot);
    }
    tableSet.nextId += this.ids;
    for (const { relationship, child, parent, stamp } of this.moves) {
      relationship.move(child.$slot, NONE);
      if (parent) relationship.move(child.$slot, parent.$slot, tableSet.nextStamp + stamp - this.firstStamp);
    }
    tableSet.nextStamp += this.stamps;
    for (const row of this.removals) row.$cells.$table.remove(row.$slot);
    for (const [identity, last] of this.counts) identity.advance(last);
  }

  private recordRow(changes: Changes, change: number): void {
    const [table, slot, isNew] = [changes.table(change), changes.slot(change), changes.isNew(change)];
    const row = table.rows[slot] as Handle;
    const values = [...table.columns, ...table.ruleStates.values()]
      .filter((column) => isNew || changes.firstEntry(change, column) >= 0)
      .map((column) => [column, column.get(slot)] as const);
    const idOffset = isNew ? table.idAt(slot) - this.firstId : undefined;
    if (isNew || values.length > 0) this.writes.push({ table, row, values, idOffset });
    for (const link of table.links) {
      if (link.isParent || changes.firstEntry(change, link) < 0) continue;
      const { relationship, target } = link;
      const parent = target.rows[relationship.parents[slot]] as Handle | undefined;
      this.moves.push({ relationship, child: row, parent, stamp: relationship.children.stamps[slot] });
    }
  }
}
