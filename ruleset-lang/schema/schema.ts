import type { Comparison, Condition } from "../../runtime/util/index-condition.js";
import type { Default, ScalarType, TypeDeclaration } from "../../runtime/field-types/index.js";
import type { Span } from "../text/source.js";

/**
 * What is left in the catalog after a `.ddl` script has run. Every list is in the order written, except that
 * what a table's columns imply (see `isImplied`) comes before what has a statement of its own.
 */
export interface Schema {
  readonly file: string;
  readonly databases: readonly string[];
  readonly tables: readonly Table[];
  readonly relationships: readonly Relationship[];
  /** Declared indexes, and one for each `unique` or `identity` field. */
  readonly indexes: readonly Index[];
}

interface Declared {
  readonly name: string;
  /** The name where it is declared. */
  readonly span: Span;
  readonly doc?: string;
}

export interface Table extends Declared {
  /** Empty for a table outside any database. */
  readonly database: string;
  /** The name its row class is exported under: PascalCase, a valid identifier, unique in the schema. */
  readonly className: string;
  /** It always has exactly one row. */
  readonly singleton?: boolean;
  readonly fields: readonly Field[];
  /** Every relationship end that starts here, the hidden ones last. */
  readonly links: readonly Link[];
}

export type { ScalarType };

export interface Field extends Declared, TypeDeclaration {
  readonly default?: Default;
  /** An insert has to give it. */
  readonly required?: boolean;
  readonly array: boolean;
  readonly optional: boolean;
  readonly identity: boolean;
  /** A formula computes it, and nothing else writes it. */
  readonly derived: boolean;
}

/** One direction of a relationship. */
export interface Link extends Declared {
  readonly from: Table;
  readonly to: Table;
  readonly many: boolean;
  /** The way back over a one-way relationship. It has no property, and an empty name. */
  readonly hidden: boolean;
  /** It has a row at each commit. */
  readonly required?: boolean;
  /** What becomes of its own row when the row that it leads to is removed. */
  readonly onDelete?: "cascade" | "set null";
  readonly inverse: Link;
  readonly relationship: Relationship;
}

/** Its name is unique in the database of its parent table. */
export interface Relationship extends Declared {
  /** From the parent to its children; `many` unless the relationship is one-to-one. */
  readonly parent: Link;
  /** From a child to its parent. In a many-to-many it is the end that was written second, and `many` too. */
  readonly child: Link;
  /** Present when the relationship is value-linked: the fields that have to be equal. */
  readonly keys?: readonly KeyPair[];
}

export interface KeyPair {
  readonly parent: Field;
  readonly child: Field;
}

/** Its name is unique among the indexes of its table. */
export interface Index extends Declared {
  readonly table: Table;
  /** Its keys. If it has `keys`, these are the fields that they read, each once. */
  readonly fields: readonly Field[];
  /** Present if any key is a call, such as `lower(email)`. */
  readonly keys?: readonly Condition[];
  readonly kind: "range" | "hash" | "text";
  readonly unique: boolean;
  /** Uniqueness is tested at the commit. */
  readonly deferred?: boolean;
  readonly condition?: Condition;
}

export function isManyToMany({ many, inverse }: Link): boolean {
  return many && inverse.many;
}

/** Whether a relationship or index comes from a column, and is therefore named `table.column`. */
export function isImplied({ name }: { readonly name: string }): boolean {
  return name.includes(".");
}

/** A place where a name stands for a table, field or link. A declaration's is its target's own `span`. */
export interface Reference {
  readonly span: Span;
  readonly target: Table | Field | Link;
}

export type { Comparison, Condition };
