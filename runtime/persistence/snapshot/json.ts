// Values and firings as JSON that loses nothing.

import type { FieldDefinition, SchemaDefinition, TableDefinition } from "../../tables/definition.js";
import { isWide, type Scalar, type Value } from "../../tables/values.js";
import { type FieldValues, type PendingFiring, tableNumber } from "./snapshot.js";

const SPECIAL = new Map([NaN, Infinity, -Infinity].map((number) => [String(number), number])).set("-0", -0);

/** What JSON has no number for becomes a string: 64-bit integers, NaN, the infinities and -0. */
export function toJson(value: Value): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "number") return Array.isArray(value) ? value.map(toJson) : value;
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? value : String(value);
}

/** The reverse of `toJson`. What is not of the field's type is passed on, for the caller to refuse. */
export function fromJson(field: FieldDefinition, json: unknown): Value {
  if (Array.isArray(json)) return Object.freeze(json.map((item) => fromJson(field, item) as Scalar));
  if (typeof json !== "string" || field.type === "string") return json as Value;
  if (isWide(field.type)) return /^-?\d+$/.test(json) ? BigInt(json) : json;
  return SPECIAL.get(json) ?? json;
}

export function firingToJson(firing: PendingFiring): unknown {
  return mapValues(firing, (values) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, toJson(value) as Value])),
  );
}

export function firingFromJson(schema: SchemaDefinition, json: unknown): PendingFiring {
  const table = (): TableDefinition => schema.tables[tableNumber(schema, (json as PendingFiring).table)];
  return mapValues(json as PendingFiring, (values) =>
    Object.fromEntries(table().fields.map((field) => [field.name, fromJson(field, values[field.name])])),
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
