// The types of `upsert`, `insertMany`, `input` and `toJSON`. Generated code names no global type such as `Iterable`,
// since a table's class may have that name.

import type { Issue } from "../common/errors.js";
import type { AnyRow, Container, InputOf, Json, JsonOf, RowId, Values } from "./types.js";

export type InsertMany<Item> = (items: Iterable<Item>) => number;

/** `upsert` by one unique key. It may insert, so it needs the required values that the key does not give. */
export type Upsert<R, Keys extends keyof R, Names extends keyof R, Required extends Names = never> = (
  key: { [Name in Keys]: NonNullable<InputOf<R, Name>> },
  ...values: [Exclude<Required, Keys>] extends [never]
    ? [values?: Values<R, Names>]
    : [values: Values<R, Names, Exclude<Required, Keys>>]
) => R;

export type InputResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A [Standard Schema](https://standardschema.dev), which frameworks such as Hono and tRPC take as a validator. */
export interface InputSchema<Given, Output> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "rulewright";
    readonly validate: (data: unknown) => InputResult<Output>;
    readonly types?: { readonly input: Given; readonly output: Output } | undefined;
  };
  /** Gives the values, or throws `invalid_value` with every problem in its message and its `issues`. */
  readonly parse: (data: unknown) => Output;
}

type Partly<T, Required extends keyof T> = {
  [Name in keyof (Pick<T, Required> & Partial<T>)]: (Pick<T, Required> & Partial<T>)[Name];
};

type IdOf<T, Id> = T extends AnyRow ? (Id extends true ? RowId<T> : number) : T;

type Given<R, Names extends keyof R> = {
  [Name in Names]: IdOf<JsonOf<R, Name>, false> | Exclude<IdOf<InputOf<R, Name>, false>, bigint | Date>;
};

type Parsed<R, Names extends keyof R> = { [Name in Names]: IdOf<R[Name], true> };

export interface TableInput<R, Names extends keyof R, Required extends Names = never> extends InputSchema<
  Partly<Given<R, Names>, Required>,
  Partly<Parsed<R, Names>, Required>
> {
  /** The same for `update`: everything may be left out. */
  readonly partial: InputSchema<Partial<Given<R, Names>>, Partial<Parsed<R, Names>>>;
}

type Target<T> = T extends Container<infer Row> ? Row : T extends AnyRow ? T : never;
type LinkName<R> = { [Name in keyof R]: [Target<R[Name]>] extends [never] ? never : Name }[keyof R];

/** The links for `toJSON` to follow: `true`, or the links to follow from there. */
export type Include<R> = { readonly [Name in LinkName<R>]?: boolean | Include<Target<R[Name]>> | undefined };

/** TypeScript does not look for excess properties in a type that it infers. */
type OnlyLinks<R, I> = I extends object
  ? { [Name in keyof I]: Name extends LinkName<R> ? OnlyLinks<Target<R[Name]>, I[Name]> : never }
  : I;

type Nested<T, I> =
  T extends Container<infer Row> ? JsonWith<Row, I>[] : T extends AnyRow ? JsonWith<T, I> : T;

type Wanted<I> = { [Name in keyof I]-?: I[Name] extends true | object ? Name : never }[keyof I];
type MaybeWanted<I> = Exclude<
  { [Name in keyof I]-?: I[Name] extends false | undefined ? never : Name }[keyof I],
  Wanted<I>
>;

type LinksOf<R, I> = I extends object
  ? { [Name in Wanted<I> & keyof R]: Nested<R[Name], I[Name]> } & {
      [Name in MaybeWanted<I> & keyof R]?: Nested<R[Name], Exclude<I[Name], false | undefined>>;
    }
  : unknown;

type Flat<T> = { [Name in keyof T]: T[Name] } & {};

/** What `toJSON({ include })` gives. */
export type JsonWith<R, I> = Flat<
  ("$rowId" extends keyof R ? { $rowId: number } : { rowId: number }) & Json<R> & LinksOf<R, I>
>;

export interface ToJson<R> {
  <I extends Include<R>>(options: { readonly include: I & OnlyLinks<R, I> }): JsonWith<R, I>;
  // `ReturnType` takes the last signature.
  (): Json<R>;
}
