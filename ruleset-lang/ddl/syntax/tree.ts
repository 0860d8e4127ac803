import type { Name, Span } from "../../text/source.js";
import type { Comparison, Condition, Index, ScalarType } from "../../schema/schema.js";

export type { Name };

/** `name` or `qualifier.name`. */
export interface Qualified {
  readonly qualifier?: Name;
  readonly name: Name;
}

/** What a declaration does when its name is taken. */
export type OnExisting = "fail" | "keep" | "replace";

interface Declaration {
  readonly name: Name;
  readonly onExisting: OnExisting;
  readonly doc?: string;
}

export interface DatabaseStatement extends Declaration {
  readonly kind: "database";
}

export interface TableStatement extends Declaration {
  readonly kind: "table";
  readonly singleton: boolean;
  readonly qualifier?: Name;
  readonly columns: readonly Column[];
}

export interface RelationshipStatement extends Declaration {
  readonly kind: "relationship";
  readonly links: readonly [LinkClause, LinkClause];
  readonly keys?: KeysClause;
}

export interface IndexStatement extends Declaration {
  readonly kind: "index";
  readonly unique: boolean;
  readonly deferred: boolean;
  readonly indexKind: Index["kind"];
  readonly table: Qualified;
  /** Each is a field or a call. */
  readonly keys: readonly Expression[];
  readonly condition?: Expression;
}

export interface DropStatement extends Qualified {
  readonly kind: "drop";
  readonly what: "database" | "table" | "relationship" | "index";
  readonly ifExists: boolean;
}

export type Statement =
  | DatabaseStatement
  | TableStatement
  | RelationshipStatement
  | IndexStatement
  | DropStatement
  | { readonly kind: "use"; readonly name: Name }
  | { readonly kind: "semicolon"; readonly span: Span };

export type Column = FieldColumn | LinkColumn;

export interface FieldColumn {
  readonly kind: "field";
  readonly name: Name;
  readonly doc?: string;
  /** Absent if the type is unknown, which has been reported. */
  readonly type?: ScalarType;
  readonly values?: readonly string[];
  readonly places?: number;
  readonly typeSpan: Span;
  readonly array: boolean;
  optional: boolean;
  unique?: Span;
  deferred?: Span;
  identity?: Span;
  derived?: Span;
  required?: Span;
  default?: DefaultClause;
  readonly constraints: Name[];
}

export type Literal = string | number | bigint | boolean | null;

/** What follows `default`. `words` are the values that are written without quotes, as only those of an enum may be. */
export type DefaultClause = { readonly span: Span } & (
  | { readonly kind: "call"; readonly name: string }
  | { readonly kind: "value"; readonly value: Literal | readonly Literal[]; readonly words: readonly Name[] }
);

export interface LinkOptions {
  required?: Span;
  onDelete?: { readonly action: "cascade" | "set null"; readonly span: Span };
}

export interface LinkColumn extends LinkOptions {
  readonly kind: "link";
  readonly name: Name;
  readonly doc?: string;
  /** `[DB.]TABLE[.LINK]`. Only the catalog can tell what two names are. */
  readonly target: readonly Name[];
  /** The target with its `[]`. */
  readonly targetSpan: Span;
  readonly many: boolean;
  readonly using?: Qualified;
  readonly keys?: KeysClause;
}

/** `from.name -> to[]` */
export interface LinkClause extends LinkOptions {
  readonly from: Qualified;
  readonly name: Name;
  readonly doc?: string;
  readonly to: Qualified;
  readonly many: boolean;
  readonly span: Span;
}

/** The fields that a value link matches, each qualified by its table, as written. */
export interface KeysClause {
  readonly pairs: readonly (readonly [Qualified, Qualified])[];
  readonly span: Span;
}

export type Expression = { readonly span: Span } & (
  | ({ readonly kind: "field" } & Qualified)
  | { readonly kind: "constant"; readonly constant: Extract<Condition, { kind: "literal" | "bigint" }> }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: "not" | "isNull"; readonly operand: Expression }
  | { readonly kind: "and" | "or" | Comparison; readonly left: Expression; readonly right: Expression }
);
