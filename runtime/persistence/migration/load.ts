import type { Engine } from "../../engine/engine.js";
import { RulewrightError } from "../../common/errors.js";
import type { TableSet } from "../../tables/table-set.js";
import { bareTableSet, fillTables, snapshotOf } from "../snapshot/fill.js";
import type { Metadata } from "../snapshot/metadata.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { hasBindingsOf, requireBindings, withBindings } from "./bindings.js";
import { startHistory, withEntries, withSchema } from "./history.js";
import { migrateSnapshot } from "./migrate.js";
import { isSameSchema, type Plan, planMigration } from "./plan.js";
import { rehearseFormulas } from "./rehearse.js";
import { countPeers } from "../firings/format-1.js";
import { restoreFirings } from "../firings/pending-firings.js";
import { findDuplicate } from "../snapshot/constraints.js";
import type { Store } from "../../engine/store.js";
import { addSingletonRows } from "../../rows/singletons.js";

/** What a new store starts with. */
export function initialSnapshot(engine: Engine, firstId = 1): Snapshot {
  const { definition, now } = engine.tableSet;
  const tableSet = Object.assign(bareTableSet(definition, engine.settings.functions), {
    nextId: firstId,
    now,
  });
  addSingletonRows(tableSet);
  const history = withEntries(startHistory(definition), engine.settings.migrate);
  return withBindings(engine, { ...snapshotOf(tableSet), history });
}

type Description = Metadata & Pick<Snapshot, "schema">;

/** Whether `migrateIfNeeded` would change a store. It throws what can be told without the rows. */
export function needsMigration(engine: Engine, stored: Description): boolean {
  if (!writesToStore(engine)) return needsConversion(engine, stored);
  requireBindings(engine, stored.history);
  return needsConversion(engine, stored) || !hasBindingsOf(engine, stored.history);
}

export function writesToStore({ settings }: Engine): boolean {
  return !settings.readOnly && settings.persistence !== "load-only";
}

function needsConversion({ tableSet, settings }: Engine, { schema, history }: Description): boolean {
  if (!isSameSchema(schema, tableSet.definition)) return true;
  // A swap of two names leaves the schema as it is. Planning is what refuses it.
  planMigration(schema, schema, settings.migrate, history);
  return !history && !settings.readOnly;
}

/**
 * The snapshot under the engine's schema, in the newest format, and for a writer with its binding rulesets: the very
 * same object, if it is so already.
 */
export function migrateIfNeeded(engine: Engine, stored: Snapshot, onPlan?: (plan: Plan) => void): Snapshot {
  if (!needsMigration(engine, stored)) return stored;
  const converted = needsConversion(engine, stored) ? convert(engine, stored, onPlan) : stored;
  if (!writesToStore(engine)) return converted;
  rehearseFormulas(engine, converted);
  return withBindings(engine, converted);
}

function convert(engine: Engine, stored: Snapshot, onPlan: ((plan: Plan) => void) | undefined): Snapshot {
  const { migrate, functions, readOnly } = engine.settings;
  const { definition } = engine.tableSet;
  const snapshot = stored.history ? stored : countPeers(stored);
  const history = stored.history ?? startHistory(stored.schema);
  if (isSameSchema(stored.schema, definition)) return { ...snapshot, history: withEntries(history, migrate) };
  // A reader with an earlier schema is no rollback: it has been left behind by its writer, and has to be told.
  const plan = planMigration(
    stored.schema,
    definition,
    migrate,
    readOnly ? { ...history, schemas: [] } : history,
  );
  onPlan?.(plan);
  return {
    ...migrateSnapshot(snapshot, plan, functions, engine.tableSet.now()),
    history: withEntries(withSchema(history, definition, plan.renames), migrate, plan.usedEntries),
  };
}

/** Fills the engine's tables, and gives the snapshot that they then hold. */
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

/** The store of `persistence: "load-only"`: from here on the database is in memory alone. */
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
