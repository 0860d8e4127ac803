import { DECIMAL_DIGITS, isInteger, rangeOf } from "../../field-types/index.js";
import type { FieldDefinition } from "../../tables/definition.js";

/** Whether `wide` holds every value of `narrow` exactly. */
export function holdsAll(wide: FieldDefinition, narrow: FieldDefinition): boolean {
  if (!hasRoomForShape(wide, narrow)) return false;
  if (narrow.values)
    return wide.type === "string" || narrow.values.every((value) => wide.values?.includes(value));
  if (wide.type === narrow.type) return wide.places === narrow.places;
  if (!isInteger(narrow.type)) return ["float", "decimal"].includes(narrow.type) && wide.type === "double";
  const [min, max] = rangeOf(narrow.type);
  if (wide.places !== undefined) return max < 10 ** (DECIMAL_DIGITS - wide.places);
  if (!isInteger(wide.type)) return max <= ({ float: 2 ** 24, double: 2 ** 53 }[wide.type as string] ?? -1);
  return rangeOf(wide.type)[0] <= min && max <= rangeOf(wide.type)[1];
}

/** Whether a change needs no entry so long as the stored values fit: an enum loses values, or a decimal gains places. */
export function holdsMost(field: FieldDefinition, before: FieldDefinition): boolean {
  if (!hasRoomForShape(field, before) || field.type !== before.type) return false;
  return field.type === "enum" || field.places! > before.places!;
}

function hasRoomForShape(wide: FieldDefinition, narrow: FieldDefinition): boolean {
  return !wide.array === !narrow.array && (!narrow.optional || wide.optional === true);
}
