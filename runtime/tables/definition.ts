// A schema as plain JSON: what generated code hands to the runtime, and what a store records.

import type { Default, IntegerType, ScalarType, TypeDeclaration } from "../field-types/index.js";

import type { Comparison, Condition } from "../util/index-condition.js";

export interface SchemaDefinition {
  readonly tables: readonly TableDefinition[];
  readonly relationships: readonly RelationshipDefinition[];
  readonly indexes: readonly IndexDefinition[];
}

export interface TableDefinition {
  /** `database.table`, or just `table` outside any database. Other definitions refer to it by this. */
  readonly name: string;
  /** What people call it: without the database, unless another table of its schema has that name too. */
  readonly typeName: string;
  readonly typeId: number;
  /** It always has exactly one row. */
  readonly singleton?: boolean;
  /** No schema declares it: it has a row for each pair of a many-to-many, and is the child of a relationship to each end. */
  readonly pairs?: boolean;
  readonly fields: readonly FieldDefinition[];
}

export type { IntegerType, ScalarType };

export interface FieldDefinition extends TypeDeclaration {
  readonly name: string;
  readonly default?: Default;
  /** An insert has to give it. */
  readonly required?: boolean;
  readonly identity?: boolean;
  /** A formula computes it, and nothing else writes it. */
  readonly derived?: boolean;
}

export interface RelationshipDefinition {
  readonly name: string;
  readonly parent: EndDefinition;
  readonly child: EndDefinition;
  /** One-to-many, as opposed to one-to-one. */
  readonly many: boolean;
}

export interface EndDefinition {
  readonly table: string;
  /** The property on this table. The far end of a one-way relationship has none. */
  readonly link?: string;
  /** This table's field, in a value-linked relationship. */
  readonly key?: string;
  /** In place of `key`, if several fields are matched. They are in the order of the other end's. */
  readonly keys?: readonly string[];
  /** The link has a row at each commit. */
  readonly required?: boolean;
  /** What becomes of this end's row when the other end's is removed. */
  readonly onDelete?: "cascade" | "set null";
}

export interface IndexDefinition {
  readonly name: string;
  readonly table: string;
  /** Its keys. If it has `keys`, these are the fields that they read, each once. */
  readonly fields: readonly string[];
  /** Present if any key is a call, such as `lower(email)`. */
  readonly keys?: readonly Condition[];
  readonly kind: "range" | "hash" | "text";
  readonly unique: boolean;
  /** Uniqueness is tested at the commit. */
  readonly deferred?: boolean;
  readonly condition?: Condition;
}

export type { Comparison, Condition };
