import { textOf } from "../field-types/index.js";
import { fieldToJson } from "../persistence/snapshot/json.js";
import { childEnds, type Snapshot } from "../persistence/snapshot/snapshot.js";
import type { SchemaDefinition } from "../tables/definition.js";
import { linkKey } from "./dump-write.js";
import { AdminError, UnknownNameError } from "./errors.js";

/** The position of a table, which may be named with its database or without, in any letter case. */
export function findTable({ tables }: SchemaDefinition, wanted: string): number {
  const spellings = tables.map(({ name }) => [name, name.slice(name.indexOf(".") + 1)]);
  const tests = [
    ([full]: string[]) => full === wanted,
    (names: string[]) => names.includes(wanted),
    (names: string[]) => names.some((name) => name.toLowerCase() === wanted.toLowerCase()),
  ];
  for (const test of tests) {
    const found = spellings.filter(test);
    if (found.length === 1) return spellings.indexOf(found[0]);
    if (found.length > 1)
      throw new AdminError(`"${wanted}" could be ${found.map(([full]) => full).join(" or ")}.`);
  }
  throw new UnknownNameError(`the store has no table "${wanted}".`, wanted, spellings.flat());
}

/** The first rows of a table as text: the row id, the fields, and for each link the row id of the parent. */
export function firstRows(
  { schema, tables, links }: Snapshot,
  table: number,
  limit: number,
): { head: string[]; rows: string[][] } {
  const { name, fields } = schema.tables[table];
  const { ids, fields: columns } = tables[table];
  const ends = childEnds(schema, name);
  return {
    head: [
      "rowId",
      ...fields.map((field) => field.name),
      ...ends.map((i) => linkKey(schema.relationships[i])),
    ],
    rows: ids
      .slice(0, limit)
      .map((id, at) => [
        `${id}`,
        ...columns.map(({ [at]: value }, i) =>
          fields[i].array ? JSON.stringify(fieldToJson(fields[i], value)) : textOf(fields[i], value),
        ),
        ...ends.map((i) => `${links[i].parents[at] || null}`),
      ]),
  };
}
