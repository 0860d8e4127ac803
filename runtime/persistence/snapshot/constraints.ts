// The constraints of a whole store at once, after rows have come in by another way than a write.

import { show } from "../../common/show.js";
import { NONE } from "../../tables/arrays.js";
import type { TableSet } from "../../tables/table-set.js";

/** A sentence about two rows that break a unique index, if any. One on a derived field is tested with its formula. */
export function findDuplicate(tableSet: TableSet): string | undefined {
  const index = tableSet.tables
    .flatMap(({ constraints }) => constraints.uniques)
    .find((i) => i.hasDuplicates && !i.isDerived);
  if (!index) return undefined;
  const { table, columns, membership, definition } = index;
  for (const slot of table.slots()) {
    const key = columns.map((column) => column.get(slot));
    const other = membership?.get(slot) === false ? NONE : index.find(key, table.idAt(slot));
    if (other === NONE) continue;
    const values = columns.map(({ name }, i) => `${table.name}.${name} = ${show(key[i])}`).join(" and ");
    return `Rows ${table.idAt(slot)} and ${table.idAt(other)} both have ${values}, which must be unique (index ${definition.name}).`;
  }
  return undefined;
}

/** Makes value links agree with their fields, and moves identity counters past every value. */
export function updateLinksAndCounters(tableSet: TableSet): void {
  for (const table of tableSet.tables) {
    const { identities, valueLinks } = table.constraints;
    if (identities.length + valueLinks.length === 0) continue;
    for (const slot of table.slots()) {
      table.constraints.enforce(slot);
      tableSet.finishCommit();
    }
  }
}
