import { RulewrightError } from "../common/errors.js";
import { keyFields } from "../util/link-text.js";
import { NONE, type Slot } from "./arrays.js";
import type { Changes } from "./changes.js";
import { compileCondition, type Functions } from "./conditions.js";
import { Identity } from "./constraints.js";
import type {
  EndDefinition,
  IndexDefinition,
  RelationshipDefinition,
  SchemaDefinition,
} from "./definition.js";
import { partsOf } from "./index-parts.js";
import { UndoLog } from "./undo-log.js";
import { joinEnds } from "./pairs.js";
import { Relationship } from "./relationship.js";
import { Index } from "./table-index.js";
import { Table } from "./table.js";
import { ValueLink } from "./value-link.js";
import type { Value } from "./values.js";

/** Hears what a transaction reads, so that a shared database can tell whether it read anything stale. */
export interface ReadObserver {
  /** The row's fields, its parents, or that it exists. */
  row(table: Table, slot: Slot): void;
  children(relationship: Relationship, parent: Slot): void;
  /** Which rows the table has. */
  scan(table: Table): void;
  /** Which rows have this key; any key if it is `undefined`. */
  lookup(index: Index, key: readonly unknown[] | undefined): void;
  /** A row's id, or whether any row has it. */
  rowId(id: number): void;
  identity(identity: Identity): void;
  /** The running value of an aggregate for a row, or for the whole database. */
  aggregate(aggregate: object, owner: object | undefined): void;
}

/** Across all databases: how many times one has been entered and not left, and the highest `entered` given out. */
const nesting = { open: 0, highest: 0 };

/** Everything that one database holds in memory. */
export class TableSet {
  readonly undoLog = new UndoLog();
  readonly tables: Table[];
  readonly relationships: Relationship[];
  /** Ids are unique across tables and rise with each insert. A rollback does not give them back. */
  nextId = 1;
  /** Orders links as ids order rows. */
  nextStamp = 1;
  /** How many more rows may be inserted before `onInsertLimit` is called, which is to throw. */
  insertsLeft = Infinity;
  onInsertLimit: () => void = () => {};
  /** Why no transaction may write, if that is so. */
  refusal: (() => RulewrightError) | undefined = undefined;
  /** The time by the database's clock. */
  now: () => number = Date.now;
  reads: ReadObserver | undefined = undefined;
  /** Tells which of the values that `reads.aggregate` hears of are changed by the collected changes. */
  changedAggregates: ((changes: Changes, add: ReadObserver["aggregate"]) => void) | undefined = undefined;
  /** Above 0 while code runs on this database's behalf. Among several, the highest is the innermost. */
  entered = 0;
  hasRemovals = false;
  /** How many expressions of formulas, checks and conditions are running. */
  evaluations = 0;
  private readonly byName: Map<string, Table>;

  constructor(
    readonly definition: SchemaDefinition,
    functions: Functions,
  ) {
    this.tables = definition.tables.map((table) => new Table(this, table));
    this.byName = new Map(this.tables.map((table) => [table.definition.name, table]));
    for (const index of definition.indexes) this.addIndex(index, functions);
    this.relationships = definition.relationships.map((relationship) => this.addRelationship(relationship));
    for (const table of this.tables) if (table.definition.pairs) joinEnds(table);
    for (const column of this.tables.flatMap(({ columns }) => columns)) {
      if (!column.field.identity) continue;
      column.table.constraints.identities.push(this.undoLog.register((id) => new Identity(id, column)));
    }
  }

  /** A table that the schema is known to have, by `TableDefinition.name`. */
  table(name: string): Table {
    return this.byName.get(name)!;
  }

  tableWithRow(id: number): Table | undefined {
    this.reads?.rowId(id);
    return this.tables.find((table) => !table.definition.pairs && table.slotOf(id) !== NONE);
  }

  /** Makes this the innermost database. Pass the result to `leave`. */
  enter(): number {
    const before = this.entered;
    nesting.open++;
    this.entered = ++nesting.highest;
    return before;
  }

  leave(before: number): void {
    this.entered = before;
    if (--nesting.open === 0) nesting.highest = 0;
  }

  /** Throws unless a write is allowed. Gives the mark to roll back to, should the write fail half-way. */
  startWrite(table: Table, member?: string): number {
    if (this.undoLog.writable) return this.undoLog.length;
    throw this.cannotWrite(member === undefined ? table.name : `${table.name}.${member}`);
  }

  /** For the application's code that an expression calls: the compiler has not seen what that reads or writes. */
  refusedInExpression(action: string): RulewrightError {
    return new RulewrightError(
      "invalid_argument",
      `A function that a formula, check or condition calls cannot ${action}. It has to work out its result from its arguments alone.`,
    );
  }

  cannotWrite(what: string): RulewrightError {
    if (this.evaluations > 0) return this.refusedInExpression(`write ${what}`);
    const message = `Cannot write ${what} outside a transaction. Wrap the write in db.transaction(() => { ... }).`;
    return this.refusal?.() ?? new RulewrightError("no_open_transaction", message);
  }

  /** Makes the undo log's changes final. */
  finishCommit(): void {
    if (this.hasRemovals === true) this.releaseRemoved();
    this.undoLog.clear();
  }

  private releaseRemoved(): void {
    const { undoLog } = this;
    this.hasRemovals = false;
    for (let entry = 0; entry < undoLog.length; entry++) {
      const table = undoLog.table(entry);
      if (undoLog.part(entry) === table?.removal.id) table.release(undoLog.slot(entry));
    }
  }

  private addIndex(definition: IndexDefinition, functions: Functions): Index {
    const table = this.table(definition.table);
    const membership = definition.condition && table.addColumn({ name: definition.name, type: "bool" });
    const index = new Index(table, definition, partsOf(table, definition, functions), membership);
    table.indexes.push(index);
    if (definition.unique) table.constraints.uniques.push(index);
    if (membership) {
      const test = compileCondition(table, definition, functions, (column) => index.dependOn(column));
      table.constraints.computed.push({ column: membership, compute: (slot) => Boolean(test(slot)) });
    }
    for (const { column, from } of index.parts.filter(({ column }) => !column.isField)) {
      // The condition may be what keeps from the function a value that it cannot take.
      const compute = (slot: Slot): Value =>
        membership?.get(slot) === false ? null : from((input) => input.get(slot));
      table.constraints.computed.push({ column, compute });
    }
    return index;
  }

  private addRelationship(definition: RelationshipDefinition): Relationship {
    const [parent, child] = [this.table(definition.parent.table), this.table(definition.child.table)];
    const relationship = new Relationship(definition, parent, child);
    for (const link of [relationship.parentEnd, relationship.childEnd])
      if (link.definition.required) link.table.constraints.requiredLinks.push(link);
    if (relationship.valueLinked) {
      const link = new ValueLink(
        relationship,
        this.keyIndex(definition.parent),
        this.keyIndex(definition.child),
      );
      for (const table of new Set([parent, child])) table.constraints.valueLinks.push(link);
    }
    return relationship;
  }

  /** An index on one end's key fields. It is how a new parent finds its waiting children without a scan. */
  private keyIndex(end: EndDefinition): Index {
    const [table, fields] = [this.table(end.table), keyFields(end)];
    const declared = table.indexes.find(
      ({ columns, membership, definition }) =>
        !membership &&
        definition.kind !== "text" &&
        columns.length === fields.length &&
        fields.every((name, i) => columns[i] === table.column(name)),
    );
    return (
      declared ??
      this.addIndex({ name: fields.join(), table: end.table, fields, kind: "hash", unique: false }, {})
    );
  }
}
