import { runScript } from "../../../ruleset-lang/ddl/script.js";
import type { Diagnostic } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import type { SourceText } from "../../../ruleset-lang/text/source.js";
import type { SnapshotStore } from "../../../runtime/persistence/snapshot/snapshot-store.js";
import { emptySnapshot, type Snapshot, NO_SCHEMA } from "../../../runtime/persistence/snapshot/snapshot.js";
import type { SchemaDefinition } from "../../../runtime/tables/definition.js";
import { qualifiedName, toDefinition } from "../../codegen/rows/definition.js";
import { InputError } from "../command.js";
import { migrated } from "./contents.js";
import { schemaOf } from "./stored-schema.js";
import { counted } from "./words.js";

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** What the store now holds. Absent if the script has errors, and so changed nothing. */
  readonly snapshot?: Snapshot;
  /** The database in use at the end. */
  readonly database: string;
}

/** Runs DDL on a store, all or nothing. */
export async function applyScript(
  store: SnapshotStore,
  source: SourceText,
  force: boolean,
  database = "",
): Promise<Outcome> {
  let outcome!: Outcome;
  await store.update(
    (stored = emptySnapshot(NO_SCHEMA)) => (outcome = run(stored, source, force, database)).snapshot,
  );
  return outcome;
}

function run(snapshot: Snapshot, { file, text }: SourceText, force: boolean, inUse: string): Outcome {
  const base = schemaOf(snapshot);
  const { schema, diagnostics, database, dropped, replaced } = runScript(base, file, text, inUse);
  if (diagnostics.some(({ severity }) => severity === "error")) return { diagnostics, database: inUse };

  const tables = new Set([...dropped.tables, ...replaced.tables].map(qualifiedName));
  const ending = [...dropped.relationships, ...replaced.relationships].map((each) =>
    base.relationships.indexOf(each),
  );
  const kept = without(snapshot.schema, tables, ending);
  const lost = losses(snapshot, kept);
  if (lost.length > 0 && !force) {
    throw new InputError(
      `this would drop or replace ${lost.join(", ")}. Nothing was changed. To go ahead, add --force.`,
    );
  }
  // In two steps, so that what is replaced does not pass its rows on to what takes its name.
  const names = snapshot.schema.relationships.map(({ name }) => name);
  const emptied = migrated(snapshot, kept, [...tables, ...names]);
  const result = migrated(emptied, toDefinition(schema) as SchemaDefinition);
  return { diagnostics, database, snapshot: { ...result, databases: schema.databases } };
}

function without(
  schema: SchemaDefinition,
  tables: ReadonlySet<string>,
  relationships: readonly number[],
): SchemaDefinition {
  return {
    tables: schema.tables.filter(({ name }) => !tables.has(name)),
    relationships: schema.relationships.filter(
      ({ parent, child }, i) =>
        !relationships.includes(i) && !tables.has(parent.table) && !tables.has(child.table),
    ),
    indexes: schema.indexes.filter(({ table }) => !tables.has(table)),
  };
}

function losses({ schema, tables, links }: Snapshot, kept: SchemaDefinition): string[] {
  const rows = schema.tables.flatMap((table, i) => {
    const { length } = tables[i].ids;
    return length === 0 || kept.tables.includes(table)
      ? []
      : `table ${table.name} (${counted(length, "row")})`;
  });
  const linked = schema.relationships.flatMap((relationship, i) => {
    const { length } = kept.relationships.includes(relationship) ? [] : links[i].parents.filter(Boolean);
    return length === 0 ? [] : `relationship ${relationship.name} (${counted(length, "link")})`;
  });
  return [...rows, ...linked];
}
