// What a type says about one value, for a whole field: that may be an array, and may be null.

import type { Fit, Scalar, TypeDeclaration, Value } from "./field-type.js";
import { typeOf } from "./types.js";

const EMPTY: readonly Scalar[] = Object.freeze([]);

/** What a field without a default starts as. */
export function blankOf(field: TypeDeclaration): Value {
  return field.optional ? null : field.array ? EMPTY : typeOf(field).blank;
}

export function fitFor(field: TypeDeclaration): Fit {
  const fit = field.array ? fitArray(typeOf(field).fit) : typeOf(field).fit;
  return field.optional ? (value) => (value === null ? null : fit(value)) : fit;
}

function fitArray(fitElement: Fit): Fit {
  return (value) => {
    if (!Array.isArray(value) && !(ArrayBuffer.isView(value) && "length" in value)) return undefined;
    const copy = Array.from(value as ArrayLike<unknown>, fitElement);
    return copy.includes(undefined) ? undefined : Object.freeze(copy as Scalar[]);
  };
}

/** What a field takes, in the words of a message. */
export function expectation(field: TypeDeclaration): string {
  return `${field.array ? "an array, each element " : ""}${typeOf(field).expected}${field.optional ? ", or null" : ""}`;
}

/** Gives for each value of a field what `<` and `>` put in the type's order. `null` stays. */
export function sortKeyOf(field: TypeDeclaration): (value: Value) => Value {
  const { rank } = typeOf(field);
  return rank && !field.array ? (value) => (value === null ? null : rank(value)) : (value) => value;
}

/** A value to compare a field with, as the field would hold it: 0.1 as a `float` has it, 1 as `1n`. */
export function operandFor(field: TypeDeclaration, value: unknown): unknown {
  const { fit, operand = fit } = typeOf(field);
  if (!field.array) return operand(value);
  return Array.isArray(value) ? value.map((item) => operand(item) ?? item) : undefined;
}

/** A field's value as `toJSON` gives it. */
export function jsonOf(field: TypeDeclaration, value: Value): unknown {
  return mapElements(field, value, typeOf(field).toJson);
}

/** The reverse of `jsonOf`, as far as a write needs it. What is not of the field's type is passed on. */
export function valueFromJson(field: TypeDeclaration, json: unknown): unknown {
  return mapElements(field, json, typeOf(field).fromJson);
}

/** A field's value as the tools show it. */
export function textOf(field: TypeDeclaration, value: Value): string {
  const { kind, toText = String } = typeOf(field);
  if (value === null) return "null";
  if (!field.array) return toText(value);
  return `[${(value as Value[]).map((item) => (kind === "string" ? JSON.stringify(item) : toText(item))).join(", ")}]`;
}

/** Converts a field's value, or each element if the field is an array. `null` stays. */
export function mapElements<T>(
  { array }: TypeDeclaration,
  value: T,
  convert: (element: T) => unknown = (element) => element,
): unknown {
  if (value === null) return null;
  if (!array) return convert(value);
  return Array.isArray(value) ? value.map((element: T) => convert(element)) : value;
}
