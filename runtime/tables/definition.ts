// A schema as plain JSON: what generated code hands to the runtime, and what a store records.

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
  readonly fields: readonly FieldDefinition[];
}

export type IntegerType = "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64";
export type ScalarType = IntegerType | "bool" | "float" | "double" | "string";

export interface FieldDefinition {
  readonly name: string;
  readonly type: ScalarType;
  readonly array?: boolean;
  readonly optional?: boolean;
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
}

export interface IndexDefinition {
  readonly name: string;
  readonly table: string;
  readonly fields: readonly string[];
  readonly kind: "range" | "hash";
  readonly unique: boolean;
  readonly condition?: Condition;
}

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

export type Condition =
  | { readonly kind: "field"; readonly name: string }
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | { readonly kind: "bigint"; readonly digits: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Condition[] }
  | { readonly kind: "not" | "isNull"; readonly operand: Condition }
  | { readonly kind: "and" | "or" | Comparison; readonly left: Condition; readonly right: Condition };
