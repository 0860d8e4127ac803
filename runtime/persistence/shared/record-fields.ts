// A field's value within a row's record. A `json` field is kept as its text, since `jsonb` would reorder its keys.

import { mapElements, typeOf, type Value } from "../../field-types/index.js";
import type { FieldDefinition } from "../../tables/definition.js";
import { fieldToJson, fromJson } from "../snapshot/json.js";

export function encodeField(field: FieldDefinition, value: Value): unknown {
  if (typeOf(field).encoding !== "json") return fieldToJson(field, value);
  return mapElements(field, value, (element) => JSON.stringify(element));
}

export function decodeField(field: FieldDefinition, json: unknown): unknown {
  if (typeOf(field).encoding !== "json") return fromJson(field, json);
  return mapElements(field, json, (text) => JSON.parse(text as string));
}
