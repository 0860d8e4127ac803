import { withSchema } from "../persistence/migration/history.js";
import { migrateSnapshot } from "../persistence/migration/migrate.js";
import { planMigration } from "../persistence/migration/plan.js";
import type { SnapshotStore } from "../persistence/snapshot/snapshot-store.js";
import { emptySnapshot, NO_SCHEMA, type Snapshot } from "../persistence/snapshot/snapshot.js";
import type { SchemaDefinition } from "../tables/definition.js";
import { counted } from "../util/text.js";
import { AdminError } from "./errors.js";
import { withoutCalls } from "./working-copy.js";
import { declaredSchema } from "../tables/declared-schema.js";

/** What a DDL script has made of a store's schema. */
export interface SchemaChange {
  readonly schema: SchemaDefinition;
  readonly databases: readonly string[];
  /** The names of the tables that were dropped or replaced. */
  readonly droppedTables: ReadonlySet<string>;
  /** The positions, in the old schema as it was declared, of the relationships that were dropped or replaced. */
  readonly droppedRelationships: readonly number[];
}

/**
 * Changes a store's schema, all or nothing, and gives what the store then holds. It creates a missing store.
 * @param plan is called while other writers are locked out. If it gives `undefined`, nothing is written.
 * @param force allows the change to lose rows and links
 */
export async function changeSchema(
  store: SnapshotStore,
  plan: (stored: Snapshot) => SchemaChange | undefined,
  force: boolean,
): Promise<Snapshot | undefined> {
  let changed: Snapshot | undefined;
  await store.update((stored = emptySnapshot(NO_SCHEMA)) => {
    const change = plan(stored);
    return (changed = change && apply(stored, change, force));
  });
  return changed;
}

function apply(snapshot: Snapshot, change: SchemaChange, force: boolean): Snapshot {
  const kept = without(snapshot.schema, change.droppedTables, change.droppedRelationships);
  const lost = losses(snapshot, kept);
  if (lost.length > 0 && !force) {
    throw new AdminError(
      `this would drop or replace ${lost.join(", ")}. Nothing was changed. To go ahead, add --force.`,
    );
  }
  // Dropping comes first, as a step of its own. Otherwise a new table would inherit the rows of the one it replaces.
  const names = snapshot.schema.relationships.map(({ name }) => name);
  const emptied = migrated(snapshot, kept, [...change.droppedTables, ...names]);
  const history = snapshot.history && withSchema(snapshot.history, change.schema);
  return { ...migrated(emptied, change.schema), databases: change.databases, history };
}

/** @param drop the tables and relationships that may lose their data */
function migrated(snapshot: Snapshot, schema: SchemaDefinition, drop: readonly string[] = []): Snapshot {
  const plan = planMigration(snapshot.schema, withoutCalls(schema), { drop });
  return { ...migrateSnapshot(snapshot, plan, {}), schema };
}

function without(
  schema: SchemaDefinition,
  tables: ReadonlySet<string>,
  positions: readonly number[],
): SchemaDefinition {
  const relationships = declaredSchema(schema).relationships.filter(
    ({ parent, child }, i) => positions.includes(i) || tables.has(parent.table) || tables.has(child.table),
  );
  const gone = new Set([...tables, ...relationships.flatMap(({ pairsTable }) => pairsTable ?? [])]);
  return {
    tables: schema.tables.filter(({ name }) => !gone.has(name)),
    relationships: schema.relationships.filter(
      (each) => !relationships.includes(each) && !gone.has(each.child.table),
    ),
    indexes: schema.indexes.filter(({ table }) => !gone.has(table)),
  };
}

function losses({ schema, tables, links }: Snapshot, kept: SchemaDefinition): string[] {
  const rows = schema.tables.flatMap((table, i) => {
    const { length } = tables[i].ids;
    return length === 0 || table.pairs || kept.tables.includes(table)
      ? []
      : `table ${table.name} (${counted(length, "row")})`;
  });
  const linked = schema.relationships.flatMap((relationship, i) => {
    const { length } = kept.relationships.includes(relationship) ? [] : links[i].parents.filter(Boolean);
    return length === 0 ? [] : `relationship ${relationship.name} (${counted(length, "link")})`;
  });
  // The two halves of a many-to-many say the same.
  return [...rows, ...new Set(linked)];
}
