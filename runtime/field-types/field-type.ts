export type IntegerType = "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64";
export type ScalarType =
  IntegerType | "bool" | "float" | "double" | "decimal" | "string" | "enum" | "timestamp" | "json";

/** What a `json` field holds. */
export type JsonValue =
  null | boolean | number | string | readonly JsonValue[] | { readonly [key: string]: JsonValue };

export type Scalar = boolean | number | bigint | string;
export type Value = Scalar | readonly Scalar[] | JsonValue;

/** Gives the value as it is stored, or `undefined` if it does not fit. */
export type Fit = (value: unknown) => Value | undefined;

/** The part of a field's declaration that says which values it holds. */
export interface TypeDeclaration {
  readonly type: ScalarType;
  /** The values of an `enum`, in order. */
  readonly values?: readonly string[];
  /** The places after the point of a `decimal`. */
  readonly places?: number;
  readonly array?: boolean;
  readonly optional?: boolean;
}

/**
 * All that the compiler, the tables, the stores and the tools know about a type. It is about one value:
 * `fields.ts` adds arrays and `null`.
 */
export interface FieldType<T extends Value = Value> {
  /** Only values of one kind can be compared with each other, and those of `json` have no order. */
  readonly kind: "boolean" | "number" | "string" | "json";
  /** In TypeScript: what a read gives, and what a write takes if that is more. */
  readonly readType: string;
  readonly writeType?: string;
  /** What a field without a default starts as. */
  readonly blank: T;
  /** What fits, in the words of a message. */
  readonly expected: string;
  /** How a table holds it: in a typed array, as a position among an enum's values, or as it is. */
  readonly column: "int32" | "float64" | "rank" | "object";
  /** How a store on disk writes it. */
  readonly encoding: "number" | "flag" | "int64" | "uint64" | "string" | "json";
  /** Its type in PostgreSQL's views, to which the text of its JSON form can be cast. */
  readonly sql: string;

  fit(value: unknown): T | undefined;
  /** Why a value does not fit, where showing it beside `expected` would leave that unclear. */
  flaw?(value: unknown): string | undefined;
  /**
   * A value to compare with, in the form that the field holds, or `undefined` if it cannot be compared. Unlike a value
   * to write, it may lie outside the type's range. Without this method, the two are the same.
   */
  operand?(value: unknown): unknown;
  /** A value's place in the type's order, if that is not the order of `<`. */
  rank?(value: T): number;
  /** Its JSON form, if that is not the value itself. */
  toJson?(value: T): JsonValue;
  /** Reads a JSON form that `fit` would not take. Anything else is passed on. */
  fromJson?(json: unknown): unknown;
  /** How the tools show it, if not as `String` does. */
  toText?(value: T): string;
}
