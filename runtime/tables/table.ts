import { NONE, type Slot, widen, widenList } from "./arrays.js";
import { SlotLists } from "./slot-lists.js";
import type { Column } from "./column.js";
import { createColumn } from "./columns.js";
import { Constraints } from "./constraints.js";
import type { FieldDefinition, TableDefinition } from "./definition.js";
import type { Part } from "./undo-log.js";
import { KeyTable } from "./key-table.js";
import { type ChangeListener, notifyAfter, notifyBefore } from "./listeners.js";
import { OmittedFields } from "./omitted-fields.js";
import type { Link } from "./relationship.js";
import type { TableSet } from "./table-set.js";
import type { Index } from "./table-index.js";

/** How the layer above keeps an object for each row. */
export interface RowObjects {
  create(slot: Slot): object;
  /** The row has left the table, and its slot will soon be another's. */
  retire(row: object, id: number): void;
  revive(row: object, slot: Slot): void;
}

/** What the undo log keeps of a removed row. Its fields stay in the columns until the commit is over. */
export interface Removal {
  readonly row: object;
  /** The row behind each of the table's to-one links, by position in `links`. */
  readonly linked: readonly (object | undefined)[];
}

/** `Table.order` has a single list, of all the table's rows. This is that list's owner. */
export const ALL: Slot = 1;

/** Up to this many rows a table grows fourfold, since copying costs more than room that is never touched. */
const FAST_GROWTH_LIMIT = 1 << 20;

/** The rows of one table, a column for each field. The methods here check nothing; their callers do. */
export class Table {
  readonly name: string;
  readonly isSingleton: boolean;
  readonly columns: Column[] = [];
  readonly columnsByName: ReadonlyMap<string, Column>;
  readonly links: Link[] = [];
  readonly indexes: Index[] = [];
  /** They hear of rows that come and go. */
  readonly listeners: ChangeListener[] = [];
  /** Hidden columns whose change fires a rule also in a row that is new. */
  readonly signals: Column[] = [];
  readonly constraints = new Constraints(this);
  /** The columns that `ruleState` has made, by key. */
  readonly ruleStates = new Map<string, Column>();
  /** The rows, oldest first. Their stamps are their ids. */
  readonly order = new SlotLists();
  readonly omittedFields: OmittedFields | undefined;
  readonly insertion: Part;
  readonly removal: Part;
  objects!: RowObjects;
  /** Called when the application is about to remove a row. */
  beforeRemoval: ((slot: Slot) => void) | undefined = undefined;
  rows: (object | undefined)[] = [undefined];
  /** Scratch space for `Changes` and for a cascade of removals. */
  marks = new Int32Array(0);
  capacity = 0;
  private readonly allColumns: Column[] = [];
  private used = 1;
  /** Free slots are threaded through `order.next`. */
  private free: Slot = NONE;
  private byId: KeyTable | undefined = undefined;

  constructor(
    readonly tableSet: TableSet,
    readonly definition: TableDefinition,
  ) {
    const { undoLog } = tableSet;
    this.name = definition.typeName;
    this.isSingleton = definition.singleton === true;
    this.order.growOwners(ALL + 1);
    this.insertion = undoLog.register((id) => ({ id, table: this, undo: (e) => this.undoInsertion(e) }));
    this.removal = undoLog.register((id) => ({ id, table: this, undo: (e) => this.undoRemoval(e) }));
    for (const field of definition.fields) this.columns.push(this.addColumn(field));
    this.columnsByName = new Map(this.columns.map((column) => [column.name, column]));
    this.omittedFields = OmittedFields.of(this);
  }

  get size(): number {
    return this.order.sizes[ALL];
  }

  /** It also answers for a row that the open transaction has removed. */
  idAt(slot: Slot): number {
    return Math.abs(this.order.stamps[slot]);
  }

  slots(): Slot[] {
    return this.order.slots(ALL);
  }

  /** The column of a field that the schema is known to have. */
  column(name: string): Column {
    return this.columnsByName.get(name)!;
  }

  /** Adds a column that is not among the fields. */
  addColumn(field: FieldDefinition): Column {
    const column = createColumn(this, field);
    if (this.capacity > 0) column.grow(this.capacity);
    this.allColumns.push(column);
    return column;
  }

  /**
   * A hidden column with a number for each row, which starts at 0. It is stored, shared and rolled back with the
   * row, and kept while its ruleset is absent. `ruleStateKey` makes the key, which is also the column's name.
   */
  ruleState(key: string): Column {
    if (!this.ruleStates.has(key)) this.ruleStates.set(key, this.addColumn({ name: key, type: "double" }));
    return this.ruleStates.get(key)!;
  }

  /** Many programs never look a row up by id, so the first one to ask pays for the index. */
  slotOf(id: number): Slot {
    const { stamps, firsts, lasts } = this.order;
    if (this.size === 0 || !(id >= stamps[firsts[ALL]] && id <= stamps[lasts[ALL]])) return NONE;
    if (!this.byId) {
      this.byId = new KeyTable(this, [{ get: (slot) => this.idAt(slot) }]);
      for (const slot of this.slots()) this.byId.add(slot);
    }
    return this.byId.find([id]);
  }

  /** A slot with blank fields. Fill them with `Column.put`, then call `insert`, `place` or `release`. */
  allocate(): Slot {
    const slot = this.free;
    if (slot !== NONE) {
      this.free = this.order.next[slot];
      return slot;
    }
    if (this.used >= this.capacity) {
      this.reserve(
        this.used < FAST_GROWTH_LIMIT
          ? Math.min(FAST_GROWTH_LIMIT, Math.max(16, this.used * 4))
          : Math.ceil(this.used * 1.25),
      );
    }
    return this.used++;
  }

  release(slot: Slot): void {
    for (const column of this.allColumns) column.put(slot, column.blank);
    this.order.next[slot] = this.free;
    this.free = slot;
  }

  /** Makes room for slots below `capacity`. */
  reserve(capacity: number): void {
    if (capacity <= this.capacity) return;
    this.capacity = capacity;
    this.rows = widenList(this.rows, capacity, undefined);
    this.marks = widen(this.marks, capacity);
    this.order.growMembers(capacity);
    for (const column of this.allColumns) column.grow(capacity);
    for (const link of this.links) link.grow(capacity);
  }

  /** Makes an allocated slot a row, undoably. `row` brings back an object whose insert was rolled back. */
  insert(slot: Slot, id: number, row?: object): void {
    this.tableSet.undoLog.recordSlot(this.insertion.id, slot);
    this.place(slot, id, row);
  }

  /** As `insert`, but leaving no trace in the undo log. */
  place(slot: Slot, id: number, row?: object): void {
    notifyBefore(this.listeners, slot, NONE);
    this.order.add(ALL, slot, id);
    this.enter(slot, row);
  }

  /** Unlinks and deletes a row, undoably. */
  remove(slot: Slot): void {
    const linked = this.links.map((link) => (link.many ? undefined : link.target.rows[link.first(slot)]));
    for (const link of this.links) link.clear(slot);
    const removal: Removal = { row: this.rows[slot]!, linked };
    this.tableSet.undoLog.recordObject(this.removal.id, slot, removal, this.order.previous[slot]);
    this.tableSet.hasRemovals = true;
    this.leave(slot);
  }

  private undoInsertion(entry: number): void {
    const slot = this.tableSet.undoLog.slot(entry);
    this.leave(slot);
    this.release(slot);
  }

  private undoRemoval(entry: number): void {
    const { undoLog } = this.tableSet;
    const slot = undoLog.slot(entry);
    notifyBefore(this.listeners, slot, NONE);
    this.order.insertAfter(ALL, undoLog.b(entry), slot, this.idAt(slot));
    this.enter(slot, undoLog.object<Removal>(entry).row);
  }

  private enter(slot: Slot, row: object | undefined): void {
    if (row) this.objects.revive(row, slot);
    this.rows[slot] = row ?? this.objects.create(slot);
    for (const index of this.indexes) index.add(slot);
    this.byId?.add(slot);
    notifyAfter(this.listeners, slot, NONE);
  }

  private leave(slot: Slot): void {
    notifyBefore(this.listeners, slot, NONE);
    for (const index of this.indexes) index.delete(slot);
    this.byId?.delete(slot);
    this.order.delete(ALL, slot);
    this.objects.retire(this.rows[slot]!, this.idAt(slot));
    this.rows[slot] = undefined;
    notifyAfter(this.listeners, slot, NONE);
  }
}
