// The constraints of a schema that a transaction may break on its way, so long as they hold at its end.

import type { Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import type { Constraints } from "../tables/constraints.js";
import type { TableSet } from "../tables/table-set.js";
import type { CommitPhases, Phase } from "./phases.js";

/** A schema that has none of them gets no phase. */
export function addConstraintPhases(phases: CommitPhases, { tables }: TableSet, changes: Changes): void {
  // A pair of a many-to-many is only ever made with both of its links.
  const all = tables.filter(({ definition }) => !definition.pairs).map(({ constraints }) => constraints);
  if (all.some(({ requiredLinks }) => requiredLinks.length > 0))
    phases.set(
      "required links",
      onTouchedRows(changes, (constraints, slot) => constraints.checkRequiredLinks(slot)),
    );
  if (all.some(({ uniques }) => uniques.some(({ isDeferred }) => isDeferred)))
    phases.set(
      "constraints",
      onTouchedRows(changes, (constraints, slot) => constraints.checkDeferred(slot)),
    );
}

function onTouchedRows(changes: Changes, check: (constraints: Constraints, slot: Slot) => void): Phase {
  return {
    run(start) {
      changes.collect(start);
      for (let change = 0; change < changes.count; change++) {
        if (!changes.isRemoved(change)) check(changes.table(change).constraints, changes.slot(change));
      }
    },
  };
}
