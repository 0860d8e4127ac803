import { ambiguousDrop, unknownObject } from "../../diagnostics/schema/names.js";
import type { Span } from "../../text/source.js";
import type { DropStatement } from "../syntax/tree.js";
import type { Catalog } from "./catalog.js";

interface Candidate {
  readonly name: string;
  readonly span: Span;
  /** What may be written before its name: an index's table, a relationship's database. */
  readonly owner: string;
  readonly database: string;
  readonly drop: () => void;
}

/** Drops an index or a relationship. Of several with the name, one in the current database comes first. */
export function dropByName(catalog: Catalog, { what, qualifier, name, ifExists }: DropStatement): void {
  const all = what === "index" ? indexes(catalog) : relationships(catalog);
  const named = all.filter((one) => one.name === name.text && (!qualifier || qualifier.text === one.owner));
  const local = named.filter(({ database }) => database === catalog.database);
  const found = local.length > 0 ? local : named;

  if (found.length === 1) return found[0].drop();
  if (found.length > 1) {
    const choices = found.map(({ owner }) => `${owner}.${name.text}`);
    const related = found.map(({ span }) => ({ span, message: "One is declared here." }));
    catalog.report(ambiguousDrop(name.span, what, name.text, choices, related));
  } else if (!ifExists) {
    const names = all.map((one) => one.name);
    catalog.report(unknownObject(name.span, what, name, names));
  }
}

function indexes(catalog: Catalog): Candidate[] {
  return [...catalog.indexes].map((index) => {
    const { name, span, table } = index;
    return { name, span, owner: table.name, database: table.database, drop: () => catalog.dropIndex(index) };
  });
}

function relationships(catalog: Catalog): Candidate[] {
  return [...catalog.namedRelationships.values()].map((relationship) => {
    const { name, span, parent } = relationship;
    const { database } = parent.from;
    return { name, span, owner: database, database, drop: () => catalog.dropRelationship(relationship) };
  });
}
