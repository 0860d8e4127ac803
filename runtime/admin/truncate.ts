import type { SnapshotStore } from "../persistence/snapshot/snapshot-store.js";
import { counted } from "../util/text.js";
import { AdminError } from "./errors.js";
import { requireExisting } from "./stores.js";
import { findTable } from "./tables.js";
import { withRowsOf, workingCopy } from "./working-copy.js";
import { findEmptyLink } from "../persistence/snapshot/link-constraints.js";
import { addSingletonRows } from "../rows/singletons.js";
import { removeWithDependents } from "../tables/removal.js";
import type { Table } from "../tables/table.js";

/**
 * Removes the rows of the named tables, or of all if none is named, and those that cascade from them. It gives their
 * number. A singleton table starts again from its defaults.
 */
export async function truncate(
  store: SnapshotStore,
  names: readonly string[],
  force: boolean,
): Promise<number> {
  let removed = 0;
  await store.update((stored) => {
    const snapshot = requireExisting(store, stored);
    const copy = workingCopy(snapshot);
    const named = names.map((name) => copy.tables[findTable(snapshot.schema, name)]);
    const tables = named.length > 0 ? [...new Set(named)] : copy.tables;
    const counting = copy.tables.filter((table) => !table.definition.pairs || named.includes(table));
    const count = (): number => counting.reduce((sum, { size }) => sum + size, 0);
    const before = count();
    for (const table of tables) removeAll(table);
    removed = before - count();
    addSingletonRows(copy);
    const empty = findEmptyLink(copy);
    if (empty)
      throw new AdminError(
        `this would leave rows without a link that they need. ${empty} Truncate that table too.`,
      );
    if (removed > 0 && !force) {
      throw new AdminError(`this would remove ${counted(removed, "row")}. To go ahead, add --force.`);
    }
    const firings = snapshot.firings.filter(({ table }) => !tables.includes(copy.table(table)));
    return withRowsOf(copy, { ...snapshot, firings });
  });
  return removed;
}

function removeAll(table: Table): void {
  for (const slot of table.slots()) {
    if (table.rows[slot] !== undefined) removeWithDependents(table, slot, true);
  }
  table.tableSet.finishCommit();
}
