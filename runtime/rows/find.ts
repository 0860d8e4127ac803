// Looking a row up by a unique key.

import { RulewrightError } from "../common/errors.js";
import { NONE, type Slot } from "../tables/arrays.js";
import type { Column } from "../tables/column.js";
import type { Index } from "../tables/table-index.js";
import type { Table } from "../tables/table.js";
import { comparand } from "./operand.js";

export function findRow(table: Table, given: unknown): object | undefined {
  const values = (given ?? {}) as Record<string, unknown>;
  const names = Object.keys(values);
  const index = uniqueIndexOn(table, names, "find");
  const valueOf = ({ name, field }: Column): unknown =>
    values[name] === null ? null : comparand(table.definition, field, values[name]);
  let slot = lookUp(index, valueOf);
  // Where `email` and `lower(email)` are both unique, the second may find what the first does not.
  for (const other of table.constraints.uniques)
    if (slot === NONE && other !== index && !other.membership && isOn(other, names))
      slot = lookUp(other, valueOf);
  return table.rows[slot];
}

function lookUp(index: Index, valueOf: (input: Column) => unknown): Slot {
  return index.find(index.parts.map(({ from }) => from(valueOf)));
}

function isOn({ definition: { fields } }: Index, names: readonly string[]): boolean {
  return fields.length === names.length && fields.every((name) => names.includes(name));
}

export function uniqueIndexOn(table: Table, names: readonly string[], operation: string): Index {
  const { uniques } = table.constraints;
  let found: Index | undefined;
  for (const index of uniques) {
    if (!isOn(index, names)) continue;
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
