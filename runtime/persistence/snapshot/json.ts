// Values and firings as JSON that loses nothing.

import type { FieldDefinition, SchemaDefinition, TableDefinition } from "../../tables/definition.js";
import { fitFor, jsonOf, mapElements, typeOf, valueFromJson, type Value } from "../../field-types/index.js";
import { type FieldValues, type PendingFiring, tableNumber } from "./snapshot.js";

const SPECIAL = new Map([NaN, Infinity, -Infinity].map((number) => [String(number), number])).set("-0", -0);

/** What JSON has no number for becomes a string: 64-bit integers, NaN, the infinities and -0. */
export function toJson(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "number") return Array.isArray(value) ? value.map(toJson) : value;
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : String(value);
}

/** As `toJson`, in the form that the field's type has for people: a timestamp is an ISO string. */
export function fieldToJson(field: FieldDefinition, value: Value): unknown {
  return toJson(jsonOf(field, value));
}

/** The reverse of both. What is not of the field's type is passed on, for the caller to refuse. */
export function fromJson(field: FieldDefinition, json: unknown): unknown {
  const isNumber = typeOf(field).readType === "number";
  if (!isNumber) return valueFromJson(field, json);
  return mapElements(field, json, (item) => SPECIAL.get(item as string) ?? item);
}

export function firingToJson(firing: PendingFiring): unknown {
  return mapValues(firing, (values) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, toJson(value) as Value])),
  );
}

export function firingFromJson(schema: SchemaDefinition, json: unknown): PendingFiring {
  const table = (): TableDefinition => schema.tables[tableNumber(schema, (json as PendingFiring).table)];
  const read = (field: FieldDefinition, stored: Value): Value =>
    fitFor(field)(fromJson(field, stored)) ?? stored;
  return mapValues(json as PendingFiring, (values) =>
    Object.fromEntries(table().fields.map((field) => [field.name, read(field, values[field.name])])),
  );
}

/** A firing with the field values that it carries converted. */
export function mapValues(
  firing: PendingFiring,
  convert: (values: FieldValues) => FieldValues,
): PendingFiring {
  const { old, removed } = firing;
  return {
    ...firing,
    old: old && convert(old),
    removed: removed && { ...removed, fields: convert(removed.fields) },
  };
}

/** The same text for equal data. PostgreSQL gives an object's keys back in an order of its own. */
export function sortedJson(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => (x < y ? -1 : 1)))
      : value,
  );
}
