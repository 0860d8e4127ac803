// The types that generated row classes are declared with. They map over the row class's own properties,
// so that an editor follows a name in `insert({ ... })` or `expr` back to the field.

import type { JsonValue } from "../field-types/index.js";
import type { Row } from "./row.js";

declare const brand: unique symbol;
declare const sorts: unique symbol;

/** The default export of a `.ddl` file. */
export interface Schema {
  readonly [brand]: "schema";
}

/** The class of a table, whichever it is. */
export interface RowClass<R = AnyRow> {
  readonly prototype: R;
  readonly typeName: string;
  readonly typeId: number;
}

/** A row of any table. */
export type AnyRow = Row;

/** The id of a row of one table, as `input` gives it for a link. `insert` and `update` take it in place of the row. */
export type RowId<R> = number & { readonly [brand]: R };

/** A live sequence of rows. Without `orderBy`, they are in the order they were inserted or linked. */
export interface Container<R> extends Iterable<R> {
  readonly size: number;
  first(): R | undefined;
  last(): R | undefined;
  where<S extends R>(filter: (row: R) => row is S): Container<S>;
  where(filter: Filter<R> | ((row: R) => unknown)): Container<R>;
  /** Sorts by the keys in turn. `null` comes last in both directions, and ties keep the order they had. */
  orderBy(key: Ordering<R>, ...others: Ordering<R>[]): Container<R>;
  take(count: number): Container<R>;
  skip(count: number): Container<R>;
  toArray(): R[];
  /** Up to `size` rows: the first ones, or those that follow the page whose `next` is given as `after`. */
  page(options: { size: number; after?: string | null | undefined }): Page<R>;
  /** Removes all of the rows from the database, or none, and gives their number. */
  removeAll(options?: { force?: boolean }): number;
}

export interface Page<R> {
  readonly rows: R[];
  /** The cursor for the following page, or `undefined` if no row follows. */
  readonly next: string | undefined;
}

/** A key of `orderBy`: a field of a class's `expr`, or its `asc()` or `desc()`. */
export interface Ordering<R> {
  readonly [sorts]: (row: R) => void;
}

/** The rows behind a to-many link that follows a field's value. */
export interface ValueLinkedRows<R> extends Container<R> {
  has(row: R | number): boolean;
}

/** The rows behind a to-many link. A number stands for the row with that `rowId`. */
export interface LinkedRows<R> extends ValueLinkedRows<R> {
  connect(row: R | number): void;
  disconnect(row: R | number): void;
  clear(): void;
}

/** A condition on rows, built from a class's `expr`. */
export interface Filter<R> {
  readonly [brand]?: R;
  and(other: Filter<R>): Filter<R>;
  or(other: Filter<R>): Filter<R>;
  not(): Filter<R>;
}

type Comparand<R, T> = Input<T> | FieldExpr<R, T>;

export interface FieldExpr<R, T> extends Ordering<R> {
  readonly [brand]?: [R, T];
  eq(value: Comparand<R, T>): Filter<R>;
  ne(value: Comparand<R, T>): Filter<R>;
  lt(value: Comparand<R, T>): Filter<R>;
  le(value: Comparand<R, T>): Filter<R>;
  gt(value: Comparand<R, T>): Filter<R>;
  ge(value: Comparand<R, T>): Filter<R>;
  in(values: Iterable<Input<T>>): Filter<R>;
  isNull(): Filter<R>;
  asc(): Ordering<R>;
  desc(): Ordering<R>;
}

export interface StringExpr<R> extends FieldExpr<R, string> {
  /** Has all the words, in any order, whatever their case and accents. A `*` after a word makes it a prefix. */
  matches(words: string): Filter<R>;
  lower(): FieldExpr<R, string>;
  upper(): FieldExpr<R, string>;
}

export interface ToOneExpr<R, Target> {
  eq(row: Target): Filter<R>;
  ne(row: Target): Filter<R>;
  isNull(): Filter<R>;
}

export interface ToManyExpr<R, Target> {
  contains(row: Target | Filter<Target> | ((row: Target) => unknown)): Filter<R>;
  count(): FieldExpr<R, number>;
  empty(): Filter<R>;
}

type Expression<R, T> = [T] extends [Container<infer Target>]
  ? ToManyExpr<R, Target>
  : [T] extends [AnyRow]
    ? ToOneExpr<R, T>
    : [T] extends [readonly unknown[]]
      ? Pick<FieldExpr<R, T>, "eq" | "ne" | "isNull">
      : [T, string] extends [string, T]
        ? StringExpr<R>
        : FieldExpr<R, T>;

export type Expressions<R, Names extends keyof R> = {
  readonly [Name in Names]: IsJson<R[Name]> extends true
    ? Pick<FieldExpr<R, JsonValue>, "eq" | "ne" | "isNull">
    : Expression<R, Exclude<Name extends TimestampName<R> ? TimeInput<R[Name]> : R[Name], null>>;
} & { readonly [Name in "rowId" extends Names ? "$rowId" : "rowId"]: FieldExpr<R, number> };

/** What may be written where `T` is read: a 64-bit field also takes a safe integer. */
export type Input<T> = T extends bigint
  ? bigint | number
  : T extends readonly bigint[]
    ? readonly (bigint | number)[]
    : T;

type OrId<T> = T extends AnyRow ? T | RowId<T> : T;

type IsJson<T> = [JsonValue] extends [T] ? true : false;
type TimestampName<R> =
  R extends Row<unknown, unknown, infer Name> ? (unknown extends Name ? never : Name) : never;
type Time = number | Date | string;
type TimeInput<T> = T extends number ? Time : T extends readonly number[] ? readonly Time[] : T;

/** What may be written to a field or link. */
export type InputOf<R, Name extends keyof R> =
  Name extends TimestampName<R> ? TimeInput<R[Name]> : Input<R[Name]>;

/** Every object literal inherits `constructor` and the like, and TypeScript checks those against a field. */
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types
type Inherited<Name> = Name extends keyof Object ? Object[Name] : never;

/** The argument of `insert` and `update`. */
export type Values<R, Names extends keyof R, Required extends Names = never> = [Names] extends [never]
  ? Record<string, never>
  : [Required] extends [never]
    ? OptionalValues<R, Names>
    : { [Name in Required]: OrId<InputOf<R, Name>> } & OptionalValues<R, Exclude<Names, Required>>;

type OptionalValues<R, Names extends keyof R> = {
  [Name in Names]?: OrId<InputOf<R, Name>> | Inherited<Name> | undefined;
};

/** The argument of `find`. */
export type Key<R, Names extends keyof R> = { [Name in Names]: InputOf<R, Name> };

type FieldName<R> = R extends Row<unknown, infer Name> ? Name & keyof R : never;

/** A row's fields as plain values. */
export type Fields<R> = Pick<R, FieldName<R>>;

type JsonForm<T, AsString> =
  IsJson<T> extends true
    ? T
    : T extends AsString
      ? string
      : T extends readonly (infer Item)[]
        ? JsonForm<Item, AsString>[]
        : T;

/** A field as `toJSON` gives it. */
export type JsonOf<R, Name extends keyof R> = JsonForm<
  R[Name],
  Name extends TimestampName<R> ? number : bigint
>;

/** What `toJSON` gives. */
export type Json<R, Names extends keyof R = FieldName<R>> = { [Name in Names]: JsonOf<R, Name> };

/** Fields to fill in, and one method that applies them. */
export type Draft<R, Apply, Names extends keyof R = FieldName<R>> = {
  [Name in Names]: InputOf<R, Name>;
} & Apply;
