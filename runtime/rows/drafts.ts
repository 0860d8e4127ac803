import type { Table } from "../tables/table.js";
import { same } from "../tables/values.js";

type Fields = Record<string, unknown>;

/**
 * A plain object of fields with one method, which hands `apply` the fields that have been edited.
 * The others are left out, so a draft never undoes a later write and an identity field is still numbered.
 */
export function draft(
  fields: Fields,
  method: "insertRow" | "updateRow",
  apply: (edited: Fields) => unknown,
): object {
  const copy: Fields = { ...fields };
  const value = (): unknown => {
    const edited = Object.entries(copy).filter(
      ([name, now]) => !Object.hasOwn(fields, name) || !same(fields[name], now) || touched.has(name),
    );
    for (const [name] of edited) touched.add(name);
    return apply(Object.fromEntries(edited));
  };
  // A field that was applied once and then set back has to be applied again.
  const touched = new Set<string>();
  return Object.defineProperty(copy, Object.hasOwn(fields, method) ? `$${method}` : method, { value });
}

export function fieldsOf(table: Table, read: (name: string) => unknown): Fields {
  return Object.fromEntries(table.columns.map(({ name }) => [name, read(name)]));
}
