import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import { NONE, type Slot } from "./arrays.js";
import type { FieldDefinition } from "./definition.js";
import type { UndoLog, Part } from "./undo-log.js";
import { type ChangeListener, notifyAfter, notifyBefore } from "./listeners.js";
import type { Index } from "./table-index.js";
import type { Table } from "./table.js";
import { blankOf, expectation, type Fit, fitFor, typeOf } from "../field-types/index.js";
import { same, type Value } from "./values.js";

/** Computes a derived column. Within a transaction the column may lag, so whoever reads it refreshes it first. */
export interface ColumnFormula {
  refresh(slot: Slot): void;
  refreshAll(): void;
}

/** One field of every row of a table. `columns.ts` has a subclass for each way of holding the values. */
export abstract class Column implements Part {
  readonly name: string;
  readonly blank: Value;
  /** The indexes whose entry for a row depends on this column. */
  readonly indexes: Index[] = [];
  readonly listeners: ChangeListener[] = [];
  /** Absent if the field is not derived, or if this database only reads it. */
  formula: ColumnFormula | undefined = undefined;
  /** Whether a write has consequences beyond the cell: an index, a condition, a value link, a counter, a listener. */
  constrained = false;
  /** Whether listeners are the only such consequence, so that a write cannot fail once its value fits. */
  protected hasOnlyListeners = false;
  /** False for a hidden column. */
  readonly isField: boolean;
  readonly isDerived: boolean;
  protected readonly undoLog: UndoLog;
  private readonly fit: Fit;

  constructor(
    readonly id: number,
    readonly table: Table,
    readonly field: FieldDefinition,
  ) {
    this.name = field.name;
    this.isField = table.definition.fields.includes(field);
    this.isDerived = field.derived === true;
    this.blank = blankOf(field);
    this.undoLog = table.tableSet.undoLog;
    this.fit = fitFor(field);
  }

  abstract get(slot: Slot): Value;
  /** Stores a value that fits, and does nothing else. */
  abstract put(slot: Slot, value: Value): void;
  abstract grow(capacity: number): void;
  /** The value that an undo log entry of this column overwrote. */
  abstract overwritten(entry: number): Value;
  protected abstract remember(slot: Slot): void;

  listen(listener: ChangeListener): void {
    this.listeners.push(listener);
    this.hasOnlyListeners ||= !this.constrained;
    this.constrained = true;
  }

  /** A write by the application. Subclasses put a short way for the usual case in front of this. */
  set(slot: Slot, value: unknown): void {
    const mark = this.table.tableSet.startWrite(this.table, this.name);
    const accepted = this.accept(value, slot);
    try {
      if (this.write(slot, accepted) && this.constrained) this.table.constraints.enforce(slot);
    } catch (error) {
      this.undoLog.rollback(mark);
      throw error;
    }
  }

  /** The value as it would be stored. `slot` is only for the message. */
  accept(value: unknown, slot?: Slot): Value {
    const fitted = this.fit(value);
    if (fitted !== undefined) return fitted;
    const { table, name, field } = this;
    const where = slot === undefined ? "" : ` in row ${table.idAt(slot)}`;
    const flaw = field.array ? undefined : typeOf(field).flaw?.(value);
    throw new RulewrightError(
      "invalid_value",
      `${table.name}.${name} cannot hold ${show(value)}${where}${flaw ? `, since ${flaw}` : ""}: its type, ${field.type}${field.array ? "[]" : ""}, takes ${expectation(field)}.`,
    );
  }

  /** A write by the column's formula. It tests no constraint, since those wait for the commit. */
  setDerived(slot: Slot, value: unknown): void {
    if (this.write(slot, this.accept(value, slot))) this.table.constraints.updateIndexMembership(slot);
  }

  /** An undoable write that keeps indexes current but checks nothing. Tells whether the value changed. */
  write(slot: Slot, value: Value): boolean {
    if (same(this.get(slot), value)) return false;
    this.remember(slot);
    this.replace(slot, value);
    return true;
  }

  undo(entry: number): void {
    this.replace(this.undoLog.slot(entry), this.overwritten(entry));
  }

  private replace(slot: Slot, value: Value): void {
    const { indexes, listeners } = this;
    notifyBefore(listeners, slot, NONE);
    for (let i = 0; i < indexes.length; i++) indexes[i].delete(slot);
    this.put(slot, value);
    for (let i = 0; i < indexes.length; i++) indexes[i].add(slot);
    notifyAfter(listeners, slot, NONE);
  }
}
