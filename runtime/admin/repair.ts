import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import { updateLinksAndCounters } from "../persistence/snapshot/constraints.js";
import { NONE } from "../tables/arrays.js";
import type { Index } from "../tables/table-index.js";
import { counted } from "../util/text.js";
import { badLinks } from "./integrity.js";
import { withRowsOf, workingCopy } from "./working-copy.js";
import { findEmptyLink, strayPairs } from "../persistence/snapshot/link-constraints.js";
import { addSingletonRows } from "../rows/singletons.js";

/** Makes salvaged rows meet the schema again, and adds what that cost to `notes`. It changes `snapshot`. */
export function repair(snapshot: Snapshot, notes: string[]): Snapshot {
  const cut = [...badLinks(snapshot)];
  for (const { relationship, at } of cut) snapshot.links[relationship].parents[at] = 0;
  if (cut.length > 0) notes.push(`Cleared ${counted(cut.length, "link")}. The first: ${cut[0].problem}`);

  const tableSet = workingCopy(snapshot);
  for (const index of tableSet.tables.flatMap(({ constraints }) => constraints.uniques)) {
    const ids = index.hasDuplicates ? removeDuplicates(index) : [];
    if (ids.length === 0) continue;
    notes.push(
      `Left out ${index.table.name} rows ${ids.join(", ")}: newer rows have their key in ${index.definition.name}.`,
    );
  }
  for (const table of tableSet.tables) for (const pair of strayPairs(table)) table.remove(pair);
  tableSet.finishCommit();
  for (const { name, isSingleton, size } of tableSet.tables)
    if (isSingleton && size === 0)
      notes.push(`The row of ${name} was lost, and starts again from its defaults.`);
  updateLinksAndCounters(tableSet);
  addSingletonRows(tableSet);
  const empty = findEmptyLink(tableSet);
  if (empty) notes.push(`${empty} Such rows were kept: link or remove them.`);
  return withRowsOf(tableSet, snapshot);
}

/** Keeps the newest of the rows that share a key. The others were probably changed or removed by a lost record. */
function removeDuplicates(index: Index): number[] {
  const { table, columns, membership } = index;
  return table.slots().flatMap((slot) => {
    const id = table.idAt(slot);
    const key = columns.map((column) => column.get(slot));
    if (membership?.get(slot) === false || index.find(key, id) === NONE) return [];
    table.remove(slot);
    return id;
  });
}
