import type { TypeDeclaration, Value } from "./field-type.js";
import { blankOf, fitFor, valueFromJson } from "./fields.js";

/** A value is the text of its JSON form, which neither generated code nor a store can alter. */
export type Default = { readonly kind: "value"; readonly json: string } | { readonly kind: "now" | "uuid" };

export interface FieldWithDefault extends TypeDeclaration {
  readonly default?: Default;
}

/** What a field starts as, if that is the same for every row. Otherwise its blank. */
export function constantDefault(field: FieldWithDefault): Value {
  if (field.default?.kind !== "value") return blankOf(field);
  return fitFor(field)(valueFromJson(field, JSON.parse(field.default.json)))!;
}

/** Gives what a field starts as, for one row after another. */
export function defaultsFor(field: FieldWithDefault, now: () => number): () => Value {
  if (field.default?.kind === "now") return () => Math.floor(now());
  if (field.default?.kind === "uuid") return randomUuid;
  const value = constantDefault(field);
  return () => value;
}

/** Version 4. A browser has `randomUUID` only on a secure page. */
function randomUuid(): string {
  if (crypto.randomUUID) return crypto.randomUUID();
  const random = crypto.getRandomValues(new Uint8Array(36));
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (digit, at: number) =>
    (digit === "x" ? random[at] % 16 : 8 + (random[at] % 4)).toString(16),
  );
}
