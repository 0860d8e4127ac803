import { truncate } from "../util/text.js";
import type { FieldType, JsonValue } from "./field-type.js";

/** How many arrays and objects may lie one within another. It is also what stops a value that contains itself. */
export const MAX_JSON_DEPTH = 100;
const MAX_PATH_LENGTH = 60;

/** A part of a value that JSON cannot hold, and the way to it. */
class Flaw {
  path = "";

  constructor(readonly problem: string) {}
}

export const JSON_TYPE: FieldType<JsonValue> = {
  kind: "json",
  readType: "$rw.JsonValue",
  blank: null,
  expected: `null, booleans, finite numbers, strings, arrays and plain objects, at most ${MAX_JSON_DEPTH} deep`,
  column: "object",
  encoding: "json",
  sql: "jsonb",
  fit(value) {
    const copy = frozenCopy(value, 0);
    return copy instanceof Flaw ? undefined : copy;
  },
  flaw(value) {
    const flaw = frozenCopy(value, 0);
    if (!(flaw instanceof Flaw)) return undefined;
    return `${flaw.path ? `its ${truncate(flaw.path, MAX_PATH_LENGTH)}` : "it"} is ${flaw.problem}`;
  },
  toText: (value) => JSON.stringify(value),
};

function frozenCopy(value: unknown, depth: number): JsonValue | Flaw {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : new Flaw(String(value));
  if (typeof value !== "object") return new Flaw(value === undefined ? "undefined" : `a ${typeof value}`);
  if (depth === MAX_JSON_DEPTH) return new Flaw("nested too deeply, or within itself");
  return Array.isArray(value) ? copyArray(value, depth + 1) : copyObject(value, depth + 1);
}

function copyArray(array: readonly unknown[], depth: number): JsonValue | Flaw {
  const items: JsonValue[] = [];
  for (let i = 0; i < array.length; i++) {
    const item = frozenCopy(array[i], depth);
    if (item instanceof Flaw) return within(`[${i}]`, item);
    items.push(item);
  }
  return Object.freeze(items);
}

/** A property that is `undefined` is left out, as `JSON.stringify` does. */
function copyObject(object: object, depth: number): JsonValue | Flaw {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null)
    return new Flaw(`an instance of ${prototype.constructor?.name || "a class"}`);
  const entries: [string, JsonValue][] = [];
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    const item = frozenCopy(value, depth);
    if (item instanceof Flaw) return within(`.${key}`, item);
    entries.push([key, item]);
  }
  // Unlike an assignment, this makes `__proto__` a key like any other.
  return Object.freeze(Object.fromEntries(entries));
}

function within(step: string, flaw: Flaw): Flaw {
  flaw.path = step + flaw.path;
  return flaw;
}
