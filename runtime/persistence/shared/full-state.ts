// Between the records of a shared database and a snapshot, which tools and migrations work on.
import type { SchemaDefinition } from "../../tables/definition.js";
import type { TableSet } from "../../tables/table-set.js";
import { bareTableSet, fillTables, snapshotOf } from "../snapshot/fill.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { metadataOf } from "../snapshot/metadata.js";
import { firingRecord, pendingFiringOf, type FiringStatus } from "./firing-records.js";
import { FIRING, RULESETS, type FullState, type StoredRecord } from "./commit-log.js";
import { applyRows, countersOf, rowRecord } from "./row-records.js";

export function toSnapshot(fullState: FullState): Snapshot {
  const { schema, records } = fullState;
  const tableSet = withoutIndexes(schema);
  applyRows(tableSet, fullState, true);
  const firings = records
    .filter(([kind, , data]) => kind === FIRING && (data as FiringStatus).state !== "performing")
    .sort((a, b) => a[1] - b[1])
    .map(([, , data]) => pendingFiringOf(schema, data!));
  const rulesets = records.find(([kind]) => kind === RULESETS)?.[2] as Snapshot["rulesets"];
  return { ...snapshotOf(tableSet), schema, ...metadataOf(fullState), rulesets, firings };
}

export function toFullState(snapshot: Snapshot): FullState {
  const { schema } = snapshot;
  const tableSet = withoutIndexes(schema);
  fillTables(tableSet, snapshot);
  const rows = tableSet.tables.flatMap((table) => table.slots().map((slot) => rowRecord(table, slot)));
  const firings = snapshot.firings.map((firing) => firingRecord(tableSet.nextStamp++, firing));
  const rulesets: StoredRecord[] = snapshot.rulesets ? [[RULESETS, 0, snapshot.rulesets]] : [];
  return {
    schema,
    ...metadataOf(snapshot),
    counters: countersOf(tableSet),
    records: [...rows, ...firings, ...rulesets],
  };
}

/** An index could call a function of the application's. */
function withoutIndexes(schema: SchemaDefinition): TableSet {
  return bareTableSet({ ...schema, indexes: [] }, {});
}
