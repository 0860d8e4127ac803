import type { Functions } from "../../tables/conditions.js";
import { bareTableSet, fillTables, snapshotOf } from "../snapshot/fill.js";
import { metadataOf } from "../snapshot/metadata.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { findDuplicate, updateLinksAndCounters } from "../snapshot/constraints.js";
import { migrationNeeded, type Plan } from "./plan.js";
import { convertSnapshot } from "./convert.js";
import { findBadSingleton, findEmptyLink } from "../snapshot/link-constraints.js";
import { addSingletonRows } from "../../rows/singletons.js";

/**
 * The snapshot under the plan's new schema, with value links made and identity counters caught up.
 * `snapshot` is left as it was. Throws `migration_needed` if rows break a constraint.
 * @param now the time for a new field with `default now()`
 */
export function migrateSnapshot(
  snapshot: Snapshot,
  plan: Plan,
  functions: Functions,
  now = Date.now(),
): Snapshot {
  const converted = convertSnapshot(snapshot, plan, now);
  const tableSet = bareTableSet(plan.to, functions);
  tableSet.now = () => now;
  fillTables(tableSet, converted);
  const duplicate = findDuplicate(tableSet);
  if (duplicate)
    throw migrationNeeded(
      plan.steps,
      `${duplicate} Change those rows under the old schema first. A new field can be "optional" until it is filled.`,
    );
  updateLinksAndCounters(tableSet);
  addSingletonRows(tableSet);
  const crowded = findBadSingleton(tableSet);
  if (crowded) throw migrationNeeded(plan.steps, `${crowded} Remove all but one under the old schema first.`);
  const empty = findEmptyLink(tableSet);
  if (empty) throw migrationNeeded(plan.steps, `${empty} Leave "required" out until every row is linked.`);
  return { ...snapshotOf(tableSet), ...metadataOf(converted), firings: converted.firings };
}
