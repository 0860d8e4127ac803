import { decimalType } from "./decimal.js";
import { enumType } from "./enum.js";
import type { FieldType, ScalarType, TypeDeclaration } from "./field-type.js";
import { JSON_TYPE } from "./json.js";
import { DOUBLE, FLOAT, integerType, wideIntegerType } from "./numbers.js";
import { TIMESTAMP } from "./timestamp.js";

const BOOL: FieldType<boolean> = {
  kind: "boolean",
  readType: "boolean",
  blank: false,
  expected: "true or false",
  column: "object",
  encoding: "flag",
  sql: "boolean",
  fit: (value) => (typeof value === "boolean" ? value : undefined),
};

const STRING: FieldType<string> = {
  kind: "string",
  readType: "string",
  blank: "",
  expected: "a string",
  column: "object",
  encoding: "string",
  sql: "text",
  fit: (value) => (typeof value === "string" ? value : undefined),
};

/** Every type, by its name in a schema. One that takes something in brackets is a function of that. */
export const TYPES: Readonly<Record<ScalarType, FieldType | ((field: TypeDeclaration) => FieldType)>> = {
  bool: BOOL,
  int8: integerType("int8", "smallint"),
  int16: integerType("int16", "smallint"),
  int32: integerType("int32", "integer"),
  int64: wideIntegerType("int64", "bigint"),
  uint8: integerType("uint8", "smallint"),
  uint16: integerType("uint16", "integer"),
  uint32: integerType("uint32", "bigint"),
  uint64: wideIntegerType("uint64", "numeric"),
  float: FLOAT,
  double: DOUBLE,
  decimal: ({ places }) => decimalType(places!),
  string: STRING,
  enum: ({ values }) => enumType(values!),
  timestamp: TIMESTAMP,
  json: JSON_TYPE,
};

const described = new WeakMap<TypeDeclaration, FieldType>();

/** The type of a field's value, or of each element if it is an array. */
export function typeOf(field: TypeDeclaration): FieldType {
  const type = TYPES[field.type];
  if (typeof type !== "function") return type;
  if (!described.has(field)) described.set(field, type(field));
  return described.get(field)!;
}
