// Looking a row up by a unique key.

import { RulewrightError } from "../common/errors.js";
import type { Index } from "../tables/table-index.js";
import type { Table } from "../tables/table.js";
import { comparand } from "./expressions.js";

export function findRow(table: Table, given: unknown): object | undefined {
  const values = (given ?? {}) as Record<string, unknown>;
  const index = uniqueIndexOn(table, Object.keys(values), "find");
  const key = index.columns.map(({ name, field }) =>
    values[name] === null ? null : comparand(table.definition, field, values[name]),
  );
  return table.rows[index.find(key)];
}

export function uniqueIndexOn(table: Table, names: readonly string[], operation: string): Index {
  const { uniques } = table.constraints;
  let found: Index | undefined;
  for (const index of uniques) {
    const { fields } = index.definition;
    if (fields.length !== names.length || !fields.every((name) => names.includes(name))) continue;
    if (!index.membership) return index;
    found ??= index;
  }
  if (found) return found;
  const keys = uniques.map(({ definition }) => `{ ${definition.fields.join(", ")} }`);
  const advice = keys.length > 0 ? `Give ${keys.join(" or ")}, or use` : "It has none: use";
  throw new RulewrightError(
    "invalid_argument",
    `${table.name}.${operation} takes the fields of a unique index, not { ${names.join(", ")} }. ${advice} list().where(...).`,
  );
}
