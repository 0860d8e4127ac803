// What a store remembers of its schemas and of the `migrate` entries that it has seen.

import type { Migration } from "../../api/database.js";
import { digest } from "../../common/digest.js";
import type { SchemaDefinition } from "../../tables/definition.js";
import { sortedJson } from "../snapshot/json.js";
import type { History, KnownSchema } from "../snapshot/metadata.js";
import { entryIds } from "./entries.js";
import { namesIn, type Renames } from "./renames.js";

function schemaId(schema: SchemaDefinition): string {
  return digest(sortedJson(schema));
}

/** The name under which the processes of a shared database that use this schema are present. */
export function schemaName(schema: SchemaDefinition): string {
  return `schema ${schemaId(schema)}`;
}

export function startHistory(schema: SchemaDefinition): History {
  return { schemas: [{ id: schemaId(schema), renamed: [] }], usedEntries: [] };
}

export function findSchema(history: History | undefined, schema: SchemaDefinition): KnownSchema | undefined {
  const id = schemaId(schema);
  return history?.schemas.find((known) => known.id === id);
}

/** Whether the store had `schema` before it first had `other`. A schema that it never had counts as newest. */
export function isOlder(
  history: History | undefined,
  schema: SchemaDefinition,
  other: SchemaDefinition,
): boolean {
  const [first, second] = [schema, other].map((each) => findSchema(history, each));
  return (
    first !== undefined &&
    second !== undefined &&
    history!.schemas.indexOf(first) < history!.schemas.indexOf(second)
  );
}

/** The history after a migration to `schema`. */
export function withSchema(
  history: History,
  schema: SchemaDefinition,
  renames: Renames = new Map(),
): History {
  const [id, names] = [schemaId(schema), namesIn(schema)];
  const reused = new Set(renames.values());
  const schemas = history.schemas.map((known): KnownSchema => {
    if (known.id === id) return { id, renamed: [] };
    const mentioned = new Set(known.renamed.flat());
    const again = known.renamed.flatMap(([then, now]) => {
      const isDropped = !renames.has(now) && (reused.has(now) || !names.has(now));
      return isDropped ? [] : [[then, renames.get(now) ?? now] as const];
    });
    const renamed = [...again, ...[...renames].filter(([name]) => !mentioned.has(name))];
    return { id: known.id, renamed: renamed.filter(([then, now]) => then !== now) };
  });
  return { ...history, schemas: findSchema(history, schema) ? schemas : [...schemas, { id, renamed: [] }] };
}

/**
 * Uses up all the entries of a program that has created or migrated the store. One that did not apply is about a
 * version that this store never had, and would be just as wrong for a later change as one that did.
 */
export function withEntries(history: History, migration: Migration, uses: readonly string[] = []): History {
  return { ...history, usedEntries: [...new Set([...history.usedEntries, ...entryIds(migration), ...uses])] };
}
