import type { IndexStatement, LinkColumn, Qualified, RelationshipStatement } from "../syntax/tree.js";
import { type Catalog, type Entry, keyOf } from "./catalog.js";
import { addIndex } from "./indexes.js";
import type { Lookup } from "./lookup.js";
import { type ReferenceEnd, relateReferences } from "./partners.js";
import { addLinkPair } from "./relationships.js";

interface Waiting {
  readonly statement: IndexStatement | RelationshipStatement;
  readonly database: string;
}

interface WaitingLinks {
  readonly entry: Entry;
  readonly links: readonly LinkColumn[];
}

/** Holds links, relationships and indexes until the next semicolon, so that they may name later tables. */
export class Batch {
  private readonly catalog: Catalog;
  private readonly lookup: Lookup;
  private readonly links: WaitingLinks[] = [];
  private statements: Waiting[] = [];
  /** Where in the script each table was last dropped. */
  private readonly dropped = new Map<string, number>();

  constructor(catalog: Catalog, lookup: Lookup) {
    this.catalog = catalog;
    this.lookup = lookup;
  }

  addLinks(links: WaitingLinks): void {
    this.links.push(links);
  }

  addStatement(statement: Waiting["statement"]): void {
    this.statements.push({ statement, database: this.catalog.database });
  }

  /** Runs the statements whose tables exist, so that a drop or replacement that follows them acts on them. */
  catchUp(): void {
    this.statements = this.statements.filter((waiting) => {
      const ready = tablesOf(waiting.statement).every((table) => this.lookup.find(table, waiting.database));
      if (ready) this.run(waiting);
      return !ready;
    });
  }

  noteDropped({ table }: Entry, offset: number): void {
    this.dropped.set(keyOf(table.database, table.name), offset);
  }

  finish(): void {
    const ends = this.links
      .filter(({ entry }) => this.catalog.entryOf(entry.table) === entry)
      .flatMap(({ entry, links }) => links.flatMap((link) => this.resolve(entry, link) ?? []));
    relateReferences(this.catalog, ends);
    for (const waiting of this.statements) this.run(waiting);
  }

  private run({ statement, database }: Waiting): void {
    const entries: Entry[] = [];
    for (const table of tablesOf(statement)) {
      const entry = this.lookup.table(table, database);
      if (!entry) return;
      entries.push(entry);
    }
    if (statement.kind === "index") addIndex(this.catalog, entries[0], statement);
    else addLinkPair(this.catalog, statement, entries);
  }

  private resolve(from: Entry, column: LinkColumn): ReferenceEnd | undefined {
    const { database } = from.table;
    const { target, using } = column;
    const [table, suffix] = this.startsWithDatabase(column, database)
      ? [{ qualifier: target[0], name: target[1] }, target.at(2)]
      : [{ name: target[0] }, target.at(1)];

    const to = this.wasDropped(table, database) ? undefined : this.lookup.table(table, database);
    if (!to) {
      from.columns.delete(column.name.text);
      return undefined;
    }
    return { ...column, from, to, asks: [...(suffix ? [{ name: suffix }] : []), ...(using ? [using] : [])] };
  }

  /** Tells `DB.TABLE` from `TABLE.LINK`. A database is often named after one of its tables. */
  private startsWithDatabase({ target }: LinkColumn, database: string): boolean {
    if (target.length !== 2) return target.length === 3;
    const [first, second] = target.map(({ text }) => text);
    const table = this.catalog.find(database, first);
    if (!table) return this.catalog.databases.has(first);
    return !table.columns.has(second) && this.catalog.tables.has(keyOf(first, second));
  }

  /** A link goes with its table, also when that is dropped before the link has been resolved. */
  private wasDropped(table: Qualified, database: string): boolean {
    const offset = this.dropped.get(keyOf(table.qualifier?.text ?? database, table.name.text)) ?? -1;
    return offset > table.name.span.start && !this.lookup.find(table, database);
  }
}

function tablesOf(statement: Waiting["statement"]): Qualified[] {
  return statement.kind === "index"
    ? [statement.table]
    : statement.links.flatMap(({ from, to }) => [from, to]);
}
