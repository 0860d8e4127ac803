// The constraints on links and on the number of rows, for a whole store at once.

import { NONE, type Slot } from "../../tables/arrays.js";
import { describeEmptyLink } from "../../tables/constraints.js";
import type { TableSet } from "../../tables/table-set.js";
import type { Table } from "../../tables/table.js";
import { counted } from "../../util/text.js";

/** A sentence about a required link that is empty, if there is one. Value links have to be up to date. */
export function findEmptyLink({ tables }: TableSet): string | undefined {
  for (const link of tables.flatMap(({ constraints }) => constraints.requiredLinks)) {
    const slot = link.table.slots().find((each) => link.first(each) === NONE);
    if (slot !== undefined) return describeEmptyLink(link, slot);
  }
  return undefined;
}

/** A sentence about a singleton table that has not exactly one row, if there is one. */
export function findBadSingleton({ tables }: TableSet): string | undefined {
  const table = tables.find(({ isSingleton, size }) => isSingleton && size !== 1);
  return table && `${table.name} is a singleton table, but has ${counted(table.size, "row")}.`;
}

/** The pairs of a many-to-many that lack one of their rows, or join the same two as an older pair. */
export function strayPairs(table: Table): Slot[] {
  if (!table.definition.pairs) return [];
  const [first, second] = table.links;
  return table
    .slots()
    .filter((pair) => first.inverse.pairs!.find(first.first(pair), second.first(pair)) !== pair);
}

/** A sentence about two rows that a many-to-many joins twice, if there are any. No link may be empty. */
export function findRepeatedPair({ tables }: TableSet): string | undefined {
  for (const table of tables) {
    const [pair] = strayPairs(table);
    if (pair === undefined) continue;
    const rows = table.links.map((link) => `${link.target.name} row ${link.target.idAt(link.first(pair))}`);
    return `${table.links[0].inverse.label} joins ${rows.join(" and ")} twice.`;
  }
  return undefined;
}
