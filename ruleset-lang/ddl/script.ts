import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Span } from "../text/source.js";
import { Catalog, keyOf, relationshipKey } from "./catalog/catalog.js";
import { finishSchema } from "./catalog/finish.js";
import { inTextOrder, runText } from "./parse.js";
import { printSchema } from "./print.js";
import type { Index, Relationship, Schema, Table } from "../schema/schema.js";

/** Parts of the schema that a script started from. */
export interface SchemaParts {
  readonly tables: readonly Table[];
  readonly relationships: readonly Relationship[];
  readonly indexes: readonly Index[];
}

export interface ScriptResult {
  readonly schema: Schema;
  readonly diagnostics: Diagnostic[];
  /** The database in use at the end, for the next script of a session. */
  readonly database: string;
  readonly dropped: SchemaParts;
  /** Dropped too, but something new has the name. */
  readonly replaced: SchemaParts;
}

/** The file name in the spans of what the script did not declare itself. */
const EXISTING = "<existing schema>";

/** Runs a `.ddl` text on top of `base`, which is not changed, starting with `database` in use. */
export function runScript(base: Schema, file: string, text: string, database = ""): ScriptResult {
  const catalog = new Catalog();
  runText(catalog, EXISTING, printSchema(base));
  catalog.database = catalog.databases.has(database) ? database : "";
  runText(catalog, file, text);
  const schema = finishSchema(catalog, file);

  const parts = (outcome: Outcome): SchemaParts => ({
    tables: withOutcome(outcome, base.tables, schema.tables, tableKey),
    relationships: withOutcome(outcome, base.relationships, schema.relationships, relationshipKey),
    indexes: withOutcome(outcome, base.indexes, schema.indexes, ({ table, name }) =>
      keyOf(tableKey(table), name),
    ),
  });
  const diagnostics = inTextOrder(catalog.diagnostics.flatMap((diagnostic) => within(file, diagnostic)));
  return {
    schema,
    diagnostics,
    database: catalog.database,
    dropped: parts("dropped"),
    replaced: parts("replaced"),
  };
}

type Outcome = "dropped" | "replaced";

function withOutcome<T extends { readonly span: Span }>(
  outcome: Outcome,
  before: readonly T[],
  after: readonly T[],
  key: (part: T) => string,
): T[] {
  const files = new Map(after.map((part) => [key(part), part.span.file]));
  return before.filter((part) => {
    const file = files.get(key(part));
    return outcome === "dropped" ? file === undefined : file !== undefined && file !== EXISTING;
  });
}

function tableKey({ database, name }: Table): string {
  return keyOf(database, name);
}

/** The user has no text for the existing schema, so nothing may point into it. */
function within(file: string, diagnostic: Diagnostic): Diagnostic[] {
  const isOwn = ({ span }: { readonly span: Span }): boolean => span.file !== EXISTING;
  if (!isOwn(diagnostic) && diagnostic.severity === "warning") return [];
  const span = isOwn(diagnostic) ? diagnostic.span : { file, start: 0, end: 0 };
  return [
    { ...diagnostic, span, related: diagnostic.related.filter(isOwn), fixes: diagnostic.fixes.filter(isOwn) },
  ];
}
