import { bareTableSet, fillTables, snapshotOf } from "../persistence/snapshot/fill.js";
import type { Snapshot } from "../persistence/snapshot/snapshot.js";
import type { SchemaDefinition } from "../tables/definition.js";
import type { TableSet } from "../tables/table-set.js";
import { isBuiltIn } from "../util/index-keys.js";

/** The snapshot's rows in tables that check each write, as the application's would. */
export function workingCopy(snapshot: Snapshot): TableSet {
  const schema = withoutCalls(snapshot.schema);
  // No commit follows here, so a deferred key is tested at each write like any other.
  const indexes = schema.indexes.map((index) => ({ ...index, deferred: false }));
  const tableSet = bareTableSet({ ...schema, indexes }, {});
  fillTables(tableSet, snapshot);
  return tableSet;
}

/** `snapshot` with the rows of its working copy. */
export function withRowsOf(tableSet: TableSet, snapshot: Snapshot): Snapshot {
  return { ...snapshot, ...snapshotOf(tableSet), schema: snapshot.schema, firings: snapshot.firings };
}

/** Leaves out the indexes whose keys or conditions call the application's functions. Its next `open` checks those. */
export function withoutCalls(schema: SchemaDefinition): SchemaDefinition {
  const indexes = schema.indexes.filter(
    ({ condition = null, keys = [] }) =>
      keys.every(isBuiltIn) && !JSON.stringify(condition).includes('"kind":"call"'),
  );
  return { ...schema, indexes };
}
