import { Engine } from "../../engine/engine.js";
import { fillTables } from "../snapshot/fill.js";
import type { Snapshot } from "../snapshot/snapshot.js";

/**
 * Computes the formulas on a copy of the rows, and throws what they throw. A version that could not start is then
 * refused before it has migrated the store, and before it has stopped the processes of the version that works.
 */
export function rehearseFormulas({ settings }: Engine, snapshot: Snapshot): void {
  const hasDerivedRows = snapshot.schema.tables.some(
    ({ fields }, i) => snapshot.tables[i].ids.length > 0 && fields.some(({ derived }) => derived),
  );
  if (!hasDerivedRows) return;
  const copy = new Engine(settings);
  for (const ruleset of settings.rulesets) copy.subscriptions.subscribe(ruleset);
  fillTables(copy.tableSet, snapshot);
  copy.rehearse();
}
