import type { Engine } from "../../engine/engine.js";
import { RulewrightError } from "../../common/errors.js";
import type { TableSet } from "../../tables/table-set.js";
import { fillTables } from "../snapshot/fill.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { migrateSnapshot } from "./migrate.js";
import { isSameSchema, planMigration } from "./plan.js";
import { restoreFirings } from "../firings/pending-firings.js";
import { findDuplicate } from "../snapshot/constraints.js";
import type { Store } from "../../engine/store.js";

/** The snapshot under the engine's schema: the very same object, if it needs no migration. */
export function migrateIfNeeded({ tableSet, settings }: Engine, snapshot: Snapshot): Snapshot {
  if (isSameSchema(snapshot.schema, tableSet.definition)) return snapshot;
  const plan = planMigration(snapshot.schema, tableSet.definition, settings.migrate);
  return migrateSnapshot(snapshot, plan, settings.functions);
}

/** Fills the engine's store, and gives the snapshot that it then holds. */
export function load(engine: Engine, stored: Snapshot): Snapshot {
  const snapshot = migrateIfNeeded(engine, stored);
  fillTables(engine.tableSet, snapshot);
  checkIndexes(engine.tableSet);
  return snapshot;
}

/** The schema can be the same while a function that an index calls is not. */
export function checkIndexes(tableSet: TableSet): void {
  const duplicate = findDuplicate(tableSet);
  if (duplicate)
    throw new RulewrightError("migration_needed", `The stored rows break an index. ${duplicate}`);
}

/** The storage of `persistence: "load-only"`: from here on the database is in memory alone. */
export function loadOnly(engine: Engine, stored: Snapshot): Store {
  let firings = restoreFirings(engine, load(engine, stored).firings);
  const nothing = async (): Promise<void> => {};
  const subscriptionsChanged = (): void => {
    if (engine.transactions.depth > 0) return queueMicrotask(subscriptionsChanged);
    firings = restoreFirings(engine, firings);
    engine.dispatcher.proceed();
  };
  return { stored: nothing, refresh: nothing, close: nothing, subscriptionsChanged };
}
