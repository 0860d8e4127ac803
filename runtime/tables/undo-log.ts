import { NONE, type Slot, widen } from "./arrays.js";
import type { Table } from "./table.js";

/** Something that a transaction can change: a column, a link, or which rows a table has. */
export interface Part {
  /** Its number in the undo log. */
  readonly id: number;
  /** The table whose slot its entries name. Absent if they are about no row. */
  readonly table?: Table;
  undo(entry: number): void;
}

/** Past this many entries, comparing each with each is slower than marking their rows. */
export const LINEAR_SCAN_LIMIT = 4;
/** Integers come in pairs. */
const STRIDE = 2;
const INITIAL_CAPACITY = 1024;

/**
 * The undo log. It is also the only record of what a transaction changed: see `Changes`.
 * An entry is a part, a slot, two integers and a number, all in typed arrays, so a write allocates nothing.
 */
export class UndoLog {
  length = 0;
  /** Whether a write is allowed right now. */
  writable = false;
  readonly parts: Part[] = [];
  /** Called when a transaction has ended, however it did. */
  onClear: (() => void) | undefined = undefined;
  /** Each part's table. Parts come in too many shapes for a hot loop to ask them. */
  private readonly tables: (Table | undefined)[] = [];
  private readonly isColumn: boolean[] = [];
  private integers = new Int32Array(INITIAL_CAPACITY * STRIDE);
  private extras = new Int32Array(INITIAL_CAPACITY * STRIDE);
  private numbers = new Float64Array(INITIAL_CAPACITY);
  private objects: unknown[] = [];
  /** Whether it holds objects, or more room than usual. */
  private isGrown = false;
  private hasRowless = false;
  private readonly action: Part = this.register((id) => ({
    id,
    undo: (entry) => this.object<() => void>(entry)(),
  }));

  register<P extends Part>(create: (id: number) => P): P {
    const part = create(this.parts.length);
    this.parts.push(part);
    this.tables.push(part.table);
    this.isColumn.push("field" in part);
    return part;
  }

  /** Adds an entry that carries nothing more. */
  recordSlot(part: number, slot: Slot): number {
    const entry = this.length++;
    if (entry === this.numbers.length) this.grow();
    this.integers[entry * STRIDE] = part;
    this.integers[entry * STRIDE + 1] = slot;
    return entry;
  }

  recordNumber(part: number, slot: Slot, number: number): number {
    const entry = this.recordSlot(part, slot);
    this.numbers[entry] = number;
    return entry;
  }

  record(part: number, slot: Slot, a: number, b: number, number: number): void {
    const entry = this.recordNumber(part, slot, number);
    this.extras[entry * STRIDE] = a;
    this.extras[entry * STRIDE + 1] = b;
  }

  recordObject(part: number, slot: Slot, object: unknown, b = 0): void {
    this.hasRowless ||= slot === NONE;
    this.isGrown = true;
    this.record(part, slot, this.objects.push(object) - 1, b, 0);
  }

  /** Has `undo` called if the work done so far is rolled back. */
  onRollback(undo: () => void): void {
    this.recordObject(this.action.id, 0, undo);
  }

  /** A quick test that each entry is about a row, and no two about the same. It may say no in vain. */
  isPlain(): boolean {
    const { length, integers } = this;
    if (length > LINEAR_SCAN_LIMIT || this.hasRowless === true) return false;
    for (let later = STRIDE + 1; later < length * STRIDE; later += STRIDE) {
      for (let earlier = 1; earlier < later; earlier += STRIDE)
        if (integers[earlier] === integers[later]) return false;
    }
    return true;
  }

  /**
   * A quick test that the entries from `start` on are writes of different fields, each of which is thus a net change.
   * It may say no in vain.
   */
  hasOnlyDistinctWrites(start: number): boolean {
    const { length, integers } = this;
    if (length - start > LINEAR_SCAN_LIMIT * 4) return false;
    for (let later = start * STRIDE; later < length * STRIDE; later += STRIDE) {
      const part = integers[later];
      if (this.isColumn[part] === false) return false;
      for (let earlier = start * STRIDE; earlier < later; earlier += STRIDE) {
        if (integers[earlier] === part && integers[earlier + 1] === integers[later + 1]) return false;
      }
    }
    return true;
  }

  part(entry: number): number {
    return this.integers[entry * STRIDE];
  }

  table(entry: number): Table | undefined {
    return this.tables[this.part(entry)];
  }

  slot(entry: number): Slot {
    return this.integers[entry * STRIDE + 1];
  }

  a(entry: number): number {
    return this.extras[entry * STRIDE];
  }

  b(entry: number): number {
    return this.extras[entry * STRIDE + 1];
  }

  number(entry: number): number {
    return this.numbers[entry];
  }

  object<T>(entry: number): T {
    return this.objects[this.a(entry)] as T;
  }

  /** Undoes everything since the undo log was `mark` entries long, newest first. */
  rollback(mark: number): void {
    while (this.length > mark) {
      const entry = --this.length;
      this.parts[this.part(entry)].undo(entry);
    }
    if (mark === 0) this.clear();
  }

  clear(): void {
    this.length = 0;
    if (this.onClear !== undefined) this.onClear();
    if (this.isGrown === true) this.shrink();
  }

  private grow(): void {
    this.isGrown = true;
    this.integers = widen(this.integers, this.integers.length * 4);
    this.extras = widen(this.extras, this.extras.length * 4);
    this.numbers = widen(this.numbers, this.numbers.length * 4);
  }

  private shrink(): void {
    this.isGrown = this.hasRowless = false;
    this.objects = [];
    if (this.numbers.length <= INITIAL_CAPACITY * 16) return;
    this.integers = new Int32Array(INITIAL_CAPACITY * STRIDE);
    this.extras = new Int32Array(INITIAL_CAPACITY * STRIDE);
    this.numbers = new Float64Array(INITIAL_CAPACITY);
  }
}
