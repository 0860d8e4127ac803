// The constraints on which rows there have to be, for a whole store at once.

import { NONE } from "../../tables/arrays.js";
import { describeEmptyLink } from "../../tables/constraints.js";
import type { TableSet } from "../../tables/table-set.js";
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
