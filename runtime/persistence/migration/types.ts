import type { FieldDefinition } from "../../tables/definition.js";
import { isInteger, rangeOf } from "../../field-types/index.js";

/** Whether `wide` holds every value of `narrow` exactly. */
export function holdsAll(wide: FieldDefinition, narrow: FieldDefinition): boolean {
  if (!wide.array !== !narrow.array || (narrow.optional && !wide.optional)) return false;
  if (wide.type === narrow.type) return true;
  if (!isInteger(narrow.type)) return narrow.type === "float" && wide.type === "double";
  const [min, max] = rangeOf(narrow.type);
  if (!isInteger(wide.type)) return max <= ({ float: 2 ** 24, double: 2 ** 53 }[wide.type as string] ?? -1);
  return rangeOf(wide.type)[0] <= min && max <= rangeOf(wide.type)[1];
}
