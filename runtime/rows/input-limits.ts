// How much `input` takes. The limits are tested before anything is copied, and the test stops where one is passed.

import type { Issue } from "../common/errors.js";
import { MAX_JSON_DEPTH } from "../field-types/index.js";
import { truncate } from "../util/text.js";

export const MAX_INPUT_VALUES = 100_000;
export const MAX_INPUT_CHARACTERS = 1_000_000;

/** The issue of the first limit that the data passes. A field's value may be as deep as a `json` field can hold. */
export function findExcess(data: object, table: string): Issue | undefined {
  let values = 0;
  let characters = 0;
  const excess = (): string | undefined => {
    if (values > MAX_INPUT_VALUES) return `is too large: an input may have ${MAX_INPUT_VALUES} values in all`;
    if (characters <= MAX_INPUT_CHARACTERS) return undefined;
    return `is too large: the strings and keys of an input may have ${MAX_INPUT_CHARACTERS} characters in all`;
  };
  const measure = (value: unknown, depth: number): string | undefined => {
    if (typeof value === "string") characters += value.length;
    if (typeof value !== "object" || value === null) return excess();
    if (depth === MAX_JSON_DEPTH)
      return `is nested too deeply: an input's value may have ${MAX_JSON_DEPTH} levels`;
    const keys = Array.isArray(value) || ArrayBuffer.isView(value) ? undefined : Object.keys(value);
    const length = (keys ?? (value as ArrayLike<unknown>)).length ?? 0;
    values += length;
    let found = excess();
    for (let i = 0; i < length && !found; i++) {
      characters += keys?.[i].length ?? 0;
      found = measure((value as Record<string | number, unknown>)[keys?.[i] ?? i], depth + 1);
    }
    return found;
  };

  const keys = Object.keys(data);
  values = keys.length;
  characters = values > MAX_INPUT_VALUES ? 0 : keys.reduce((sum, key) => sum + key.length, 0);
  const ofKeys = excess();
  if (ofKeys) return { message: `The input for ${table} ${ofKeys}.`, path: [] };
  for (const key of keys) {
    const found = measure((data as Record<string, unknown>)[key], 0);
    if (found) return { message: `${table}.${truncate(key, 60)} ${found}.`, path: [key] };
  }
  return undefined;
}
