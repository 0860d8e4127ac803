import { isImplied, type Link, type Reference, type Schema, type Table } from "../../schema/schema.js";
import type { Catalog } from "./catalog.js";
import { nameClasses } from "./class-names.js";
import { checkUniqueKeys } from "./value-links.js";

/** What is left in the catalog, as a schema. */
export function finishSchema(catalog: Catalog, file: string): Schema {
  checkUniqueKeys(catalog);
  nameClasses(catalog);
  const entries = [...catalog.tables.values()];
  for (const { table, relationships } of entries) {
    const ends = impliedFirst(relationships).flatMap(({ parent, child }) => [parent, child]);
    table.links = inOrder(ends.filter(({ from }) => from === table));
  }
  return {
    file,
    databases: [...catalog.databases.keys()],
    tables: entries.map(({ table }) => table),
    relationships: impliedFirst(catalog.relationships),
    indexes: impliedFirst(catalog.indexes),
  };
}

function impliedFirst<T extends { readonly name: string }>(items: Iterable<T>): T[] {
  return [...items].sort((a, b) => Number(isImplied(b)) - Number(isImplied(a)));
}

function inOrder(links: readonly Link[]): Link[] {
  const columns = links.filter(({ hidden, relationship }) => !hidden && isImplied(relationship));
  return [
    ...columns.sort((a, b) => a.span.start - b.span.start),
    ...links.filter(({ relationship }) => !isImplied(relationship)),
    ...links.filter(({ hidden }) => hidden),
  ];
}

/** Every declaration and use of the schema's tables, fields and links, in the order of the text. */
export function referencesOf(catalog: Catalog, { tables }: Schema): Reference[] {
  const named = (table: Table): Reference["target"][] => [
    table,
    ...table.fields,
    ...table.links.filter(({ hidden }) => !hidden),
  ];
  const targets = new Set(tables.flatMap(named));
  return [
    ...[...targets].map((target) => ({ span: target.span, target })),
    ...catalog.references.filter(({ target }) => targets.has(target)),
  ].sort((a, b) => a.span.start - b.span.start);
}
