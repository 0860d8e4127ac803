// Looking into a snapshot and changing it, without the application's code.
import { suggest } from "../../../ruleset-lang/diagnostics/suggest.js";
import { bareTableSet, fillTables, snapshotOf } from "../../../runtime/persistence/snapshot/fill.js";
import type { Snapshot } from "../../../runtime/persistence/snapshot/snapshot.js";
import { migrateSnapshot } from "../../../runtime/persistence/migration/migrate.js";
import { planMigration } from "../../../runtime/persistence/migration/plan.js";
import type { SchemaDefinition } from "../../../runtime/tables/definition.js";
import type { TableSet } from "../../../runtime/tables/table-set.js";
import { InputError } from "../command.js";

/** The position of a table, which may be named with its database or without, in any letter case. */
export function tableCalled({ tables }: SchemaDefinition, wanted: string): number {
  const spellings = tables.map(({ name }) => [name, name.slice(name.indexOf(".") + 1)]);
  const tests = [
    ([full]: string[]) => full === wanted,
    (names: string[]) => names.includes(wanted),
    (names: string[]) => names.some((name) => name.toLowerCase() === wanted.toLowerCase()),
  ];
  for (const test of tests) {
    const found = spellings.filter(test);
    if (found.length === 1) return spellings.indexOf(found[0]);
    if (found.length > 1)
      throw new InputError(`"${wanted}" could be ${found.map(([full]) => full).join(" or ")}.`);
  }
  const meant = suggest(wanted, spellings.flat());
  throw new InputError(`the store has no table "${wanted}".${meant ? ` Did you mean "${meant}"?` : ""}`);
}

/** The rows in a store that checks each write. */
export function workingCopy(snapshot: Snapshot): TableSet {
  const tableSet = bareTableSet(withoutCalls(snapshot.schema), {});
  fillTables(tableSet, snapshot);
  return tableSet;
}

/** `snapshot` with the rows of its working copy. */
export function withRowsOf(tableSet: TableSet, snapshot: Snapshot): Snapshot {
  return { ...snapshot, ...snapshotOf(tableSet), schema: snapshot.schema, firings: snapshot.firings };
}

/** @param drop what may lose its data */
export function migrated(
  snapshot: Snapshot,
  schema: SchemaDefinition,
  drop: readonly string[] = [],
): Snapshot {
  const plan = planMigration(snapshot.schema, withoutCalls(schema), { drop });
  return { ...migrateSnapshot(snapshot, plan, {}), schema };
}

/** An index whose condition calls the application's functions is checked when the application opens the store. */
function withoutCalls(schema: SchemaDefinition): SchemaDefinition {
  const indexes = schema.indexes.filter(
    ({ condition = null }) => !JSON.stringify(condition).includes('"kind":"call"'),
  );
  return { ...schema, indexes };
}
