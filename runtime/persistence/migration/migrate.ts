import type { Functions } from "../../tables/conditions.js";
import { bareTableSet, fillTables, snapshotOf } from "../snapshot/fill.js";
import { metadataOf } from "../snapshot/metadata.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { findDuplicate, updateLinksAndCounters } from "../snapshot/constraints.js";
import { migrationNeeded, type Plan } from "./plan.js";
import { convertSnapshot } from "./convert.js";

/**
 * The snapshot under the plan's new schema, with value links made and identity counters caught up.
 * `snapshot` is left as it was. Throws `migration_needed` if rows break a unique index.
 */
export function migrateSnapshot(snapshot: Snapshot, plan: Plan, functions: Functions): Snapshot {
  const converted = convertSnapshot(snapshot, plan);
  const tableSet = bareTableSet(plan.to, functions);
  fillTables(tableSet, converted);
  const duplicate = findDuplicate(tableSet);
  if (duplicate)
    throw migrationNeeded(
      plan.steps,
      `${duplicate} Change those rows under the old schema first. A new field can be "optional" until it is filled.`,
    );
  updateLinksAndCounters(tableSet);
  return { ...snapshotOf(tableSet), ...metadataOf(converted), firings: converted.firings };
}
