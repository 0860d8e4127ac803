import type { SnapshotStore } from "../persistence/snapshot/snapshot-store.js";
import { counted } from "../util/text.js";
import { AdminError } from "./errors.js";
import { requireExisting } from "./stores.js";
import { findTable } from "./tables.js";
import { withRowsOf, workingCopy } from "./working-copy.js";

/** Removes the rows of the named tables, or of all if none is named, and gives their number. */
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
    removed = tables.reduce((sum, { size }) => sum + size, 0);
    if (removed > 0 && !force) {
      throw new AdminError(`this would remove ${counted(removed, "row")}. To go ahead, add --force.`);
    }
    for (const table of tables) {
      for (const slot of table.slots()) table.remove(slot);
      copy.finishCommit();
    }
    const firings = snapshot.firings.filter(({ table }) => !tables.includes(copy.table(table)));
    return withRowsOf(copy, { ...snapshot, firings });
  });
  return removed;
}
