import { runScript, type ScriptResult } from "../../../ruleset-lang/ddl/script.js";
import type { Diagnostic } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import type { SourceText } from "../../../ruleset-lang/text/source.js";
import {
  changeSchema,
  type SchemaChange,
  type SchemaDefinition,
  type Snapshot,
  type SnapshotStore,
} from "../../../runtime/admin/index.js";
import { qualifiedName, toDefinition } from "../../codegen/rows/definition.js";
import { schemaOf } from "./stored-schema.js";

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** What the store now holds. Undefined if the script has errors, and so changed nothing. */
  readonly snapshot: Snapshot | undefined;
  /** The database in use at the end. */
  readonly database: string;
}

/** Runs DDL on a store, all or nothing, starting with `database` in use. */
export async function applyScript(
  store: SnapshotStore,
  { file, text }: SourceText,
  force: boolean,
  database = "",
): Promise<Outcome> {
  let result!: ScriptResult;
  const plan = (stored: Snapshot): SchemaChange | undefined => {
    const base = schemaOf(stored);
    result = runScript(base, file, text, database);
    const { schema, diagnostics, dropped, replaced } = result;
    if (diagnostics.some(({ severity }) => severity === "error")) return undefined;
    return {
      schema: toDefinition(schema) as SchemaDefinition,
      databases: schema.databases,
      droppedTables: new Set([...dropped.tables, ...replaced.tables].map(qualifiedName)),
      droppedRelationships: [...dropped.relationships, ...replaced.relationships].map((each) =>
        base.relationships.indexOf(each),
      ),
    };
  };
  const snapshot = await changeSchema(store, plan, force);
  return { diagnostics: result.diagnostics, snapshot, database: snapshot ? result.database : database };
}
