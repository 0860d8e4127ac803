// A row cannot be added without its required links, so CSV has a column for each, with the other row's id.

import { show } from "../common/show.js";
import { type Snapshot, tableNumber } from "../persistence/snapshot/snapshot.js";
import type { Link } from "../tables/relationship.js";
import type { Table } from "../tables/table.js";
import { keyFields } from "../util/link-text.js";

export type LinkColumn = Link & { readonly name: string };

/** A value link needs no column, since it follows its fields. */
export function linkColumns({ constraints }: Table): LinkColumn[] {
  return constraints.requiredLinks.filter((link): link is LinkColumn => !link.relationship.valueLinked);
}

/** The same for an export: each column's name, and its value for each of the table's rows. */
export function linkColumnValues(
  { schema, tables, links }: Snapshot,
  table: number,
): [name: string, ids: number[]][] {
  const { name } = schema.tables[table];
  return schema.relationships.flatMap(({ parent, child }, i) =>
    [parent, child].flatMap((end): [string, number[]][] => {
      if (end.table !== name || !end.required || keyFields(end).length > 0) return [];
      if (end === child) return [[end.link!, links[i].parents]];
      const childIds = tables[tableNumber(schema, child.table)].ids;
      const partners = new Map(links[i].parents.map((id, at) => [id, childIds[at]]));
      return [[end.link!, tables[table].ids.map((id) => partners.get(id) ?? 0)]];
    }),
  );
}

export function rowIdIn(cell: string, { target }: Link): number {
  if (/^\d+$/.test(cell.trim())) return Number(cell);
  throw new Error(
    `expected the rowId of a ${target.name} row, but found ${cell.trim() === "" ? "nothing" : show(cell)}.`,
  );
}
