import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { alreadyExists, unknownField } from "../../diagnostics/schema/names.js";
import type { Span } from "../../text/source.js";
import type { Field, Index, Link, Reference, Relationship, Table } from "../../schema/schema.js";
import type { FieldColumn, Name, OnExisting } from "../syntax/tree.js";

export type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** A table, with what the catalog must know about it while the script runs. */
export interface Entry {
  readonly table: Mutable<Table>;
  /** Where each field and link is declared, links that still wait for their table included. */
  readonly columns: Map<string, Span>;
  readonly fields: Map<string, { readonly field: Field; readonly column: FieldColumn }>;
  readonly indexes: Map<string, Index>;
  readonly relationships: Set<Relationship>;
}

/** What the statements so far have declared. Maps and sets keep the order of declaration. */
export class Catalog {
  /** The database that names without one belong to. */
  database = "";
  readonly databases = new Map<string, Span>();
  readonly tables = new Map<string, Entry>();
  readonly relationships = new Set<Mutable<Relationship>>();
  /** Those declared by `relationship`, under their database and name. */
  readonly namedRelationships = new Map<string, Relationship>();
  readonly indexes = new Set<Index>();
  /** Where each value link names its fields. */
  readonly keySpans = new Map<Relationship, Span>();
  readonly references: Reference[] = [];
  readonly diagnostics: Diagnostic[] = [];

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
  }

  refer({ span }: Name, target: Table | Field | Link): void {
    this.references.push({ span, target });
  }

  /** The table in `database`, or else the one outside any database, which has no other name to go by. */
  find(database: string, name: string): Entry | undefined {
    return this.tables.get(keyOf(database, name)) ?? this.tables.get(keyOf("", name));
  }

  entryOf(table: Table): Entry {
    return this.tables.get(keyOf(table.database, table.name)) as Entry;
  }

  /** Looks a field up, and reports it if there is none. */
  field({ table, fields }: Entry, name: Name): Field | undefined {
    const field = fields.get(name.text)?.field;
    if (field) this.refer(name, field);
    else this.report(unknownField(name.span, name, table.name, [...fields.keys()], table.span));
    return field;
  }

  /** Whether a declaration may take the place of the one at `first`. */
  mayReplace(
    kind: string,
    { name, onExisting }: { name: Name; onExisting: OnExisting },
    first: Span,
  ): boolean {
    if (onExisting === "fail") this.report(alreadyExists(name.span, kind, name.text, first));
    return onExisting === "replace";
  }

  addIndex(index: Index): void {
    this.indexes.add(index);
    this.entryOf(index.table).indexes.set(index.name, index);
  }

  dropIndex(index: Index): void {
    this.indexes.delete(index);
    this.entryOf(index.table).indexes.delete(index.name);
  }

  dropRelationship(relationship: Relationship): void {
    this.relationships.delete(relationship);
    for (const { from, name } of [relationship.parent, relationship.child]) {
      this.entryOf(from).relationships.delete(relationship);
      this.entryOf(from).columns.delete(name);
    }
    const key = relationshipKey(relationship);
    if (this.namedRelationships.get(key) === relationship) this.namedRelationships.delete(key);
  }

  /** Its relationships and indexes go with it. */
  dropTable({ table, relationships, indexes }: Entry): void {
    for (const relationship of relationships) this.dropRelationship(relationship);
    for (const index of indexes.values()) this.dropIndex(index);
    this.tables.delete(keyOf(table.database, table.name));
  }
}

export function keyOf(database: string, name: string): string {
  return `${database}.${name}`;
}

/** A relationship belongs to the database of its parent table. */
export function relationshipKey({ parent, name }: Relationship): string {
  return keyOf(parent.from.database, name);
}

/** Leaves `doc` out altogether when there is none. */
export function docOf({ doc }: { readonly doc?: string }): { doc?: string } {
  return doc === undefined ? {} : { doc };
}
