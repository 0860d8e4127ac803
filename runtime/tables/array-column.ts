import { NONE, type Slot, widen } from "./arrays.js";
import { notifyAfter, notifyBefore } from "./listeners.js";
import { ObjectColumn } from "./object-column.js";
import { typeOf, type Scalar, type Value } from "../field-types/index.js";

/** The `b` of an undo log entry that holds a whole array. One for a single element has its position plus one. */
const WHOLE = 0;

/**
 * An array field. Whoever reads it gets a frozen array that never changes. So that a run of writes to elements
 * takes one copy and not one each, the copy stays editable until it is next read.
 */
export class ArrayColumn extends ObjectColumn {
  /** The rows whose array is not frozen, because nobody but the column has it. */
  private readonly editable = new Set<Slot>();
  /** For each row, the last undo log entry that took its whole array. It may be from an earlier transaction. */
  private wholeEntries = new Int32Array(0);
  private isLending = false;
  private readonly fitElement = typeOf(this.field).fit;

  override get(slot: Slot): Value {
    if (this.isLending) this.isLending = false;
    else if (this.editable.size > 0 && this.editable.delete(slot)) Object.freeze(this.values[slot]);
    return this.values[slot];
  }

  override put(slot: Slot, value: Value): void {
    if (this.editable.size > 0) this.editable.delete(slot);
    this.values[slot] = value;
  }

  override grow(capacity: number): void {
    super.grow(capacity);
    this.wholeEntries = widen(this.wholeEntries, capacity);
  }

  /** Lets the very next `get` leave the array editable. Its caller must neither keep the array nor change it. */
  lend(): void {
    this.isLending = true;
  }

  /**
   * Writes the element at `position`, or appends one there. It gives `false` and does nothing if the write needs
   * `set`: to keep an index current, or to be refused.
   */
  setElement(slot: Slot, position: number, value: unknown): boolean {
    const items = this.values[slot] as readonly Scalar[] | null;
    const element = this.fitElement(value) as Scalar | undefined;
    if (items === null || element === undefined || !this.undoLog.writable) return false;
    if (this.indexes.length > 0 || (this.constrained && this.table.constraints.computed.length > 0))
      return false;
    if (Object.is(items[position], element)) return true;
    // A row's first entry is whole, since that is the one that a commit asks for the old value.
    if (this.hasWholeEntry(slot)) this.undoLog.recordObject(this.id, slot, items[position], position + 1);
    else this.remember(slot);
    notifyBefore(this.listeners, slot, NONE);
    this.edit(slot)[position] = element;
    notifyAfter(this.listeners, slot, NONE);
    return true;
  }

  override overwritten(entry: number): Value {
    const { undoLog } = this;
    if (undoLog.b(entry) === WHOLE) return undoLog.object(entry);
    const slot = undoLog.slot(entry);
    const copy = (value: Value): Scalar[] => [...((value ?? []) as Scalar[])];
    let items = copy(this.values[slot]);
    for (let later = undoLog.length - 1; later >= entry; later--) {
      if (!this.isAbout(later, slot)) continue;
      if (undoLog.b(later) === WHOLE) items = copy(undoLog.object(later));
      else this.undoElement(later, items);
    }
    return Object.freeze(items);
  }

  override undo(entry: number): void {
    if (this.undoLog.b(entry) === WHOLE) return super.undo(entry);
    const slot = this.undoLog.slot(entry);
    notifyBefore(this.listeners, slot, NONE);
    this.undoElement(entry, this.edit(slot));
    notifyAfter(this.listeners, slot, NONE);
  }

  protected override remember(slot: Slot): void {
    this.wholeEntries[slot] = this.undoLog.length;
    this.undoLog.recordObject(this.id, slot, this.get(slot), WHOLE);
  }

  private hasWholeEntry(slot: Slot): boolean {
    const entry = this.wholeEntries[slot];
    return entry < this.undoLog.length && this.isAbout(entry, slot);
  }

  private isAbout(entry: number, slot: Slot): boolean {
    return this.undoLog.part(entry) === this.id && this.undoLog.slot(entry) === slot;
  }

  private edit(slot: Slot): Scalar[] {
    if (!this.editable.has(slot)) this.values[slot] = [...(this.values[slot] as Scalar[])];
    this.editable.add(slot);
    return this.values[slot] as Scalar[];
  }

  private undoElement(entry: number, items: Scalar[]): void {
    const before = this.undoLog.object<Scalar | undefined>(entry);
    if (before === undefined) items.pop();
    else items[this.undoLog.b(entry) - 1] = before;
  }
}
