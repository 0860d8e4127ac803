import { type Condition, conditionText } from "./index-condition.js";

/** The functions that an index key can call without the application passing them. */
export const KEY_FUNCTIONS = {
  lower: (value: unknown): unknown => (typeof value === "string" ? value.toLowerCase() : value),
  upper: (value: unknown): unknown => (typeof value === "string" ? value.toUpperCase() : value),
};

export function isKeyFunction(name: string): name is keyof typeof KEY_FUNCTIONS {
  return Object.hasOwn(KEY_FUNCTIONS, name);
}

/** Whether a key can be worked out without the application's functions. */
export function isBuiltIn(key: Condition): boolean {
  return key.kind !== "call" || (isKeyFunction(key.name) && key.args.every(isBuiltIn));
}

/** A key as DDL spells it, such as `name` or `lower(email)`. */
export function keyText(key: Condition, table: string): string {
  return key.kind === "field" ? key.name : conditionText(key, table);
}
