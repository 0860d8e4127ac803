import { linksDoNotMirror } from "../../diagnostics/schema/relationships.js";
import type { Link, Relationship } from "../../schema/schema.js";
import type { KeysClause, LinkOptions, Name, RelationshipStatement } from "../syntax/tree.js";
import { type Catalog, docOf, type Entry, keyOf, type Mutable } from "./catalog.js";
import { addLinkOptions } from "./link-options.js";
import { claimColumn } from "./tables.js";
import { addKeys } from "./value-links.js";

/** A link as it was declared, with its tables found. */
export interface End extends LinkOptions {
  readonly name: Name;
  readonly doc?: string;
  readonly from: Entry;
  readonly to: Entry;
  readonly many: boolean;
  /** Where it is a value link's `where` or `using`. This end's field is taken to be the one written first. */
  readonly keys?: KeysClause;
}

export function label({ from, name }: End): string {
  return `${from.table.name}.${name.text}`;
}

/** Makes a relationship of two ends in the order written, or a one-way one of a single end. */
export function relate(catalog: Catalog, first: End, second?: End): Mutable<Relationship> {
  const other: End = second ?? { name: first.name, from: first.to, to: first.from, many: !first.many };
  const [parentEnd, childEnd] = other.many && !first.many ? [other, first] : [first, other];
  const namesake = second ? parentEnd : first;

  // The three point at each other, so they are filled in after they exist.
  const relationship = { name: label(namesake), span: namesake.name.span } as Mutable<Relationship>;
  const [parent, child] = [parentEnd, childEnd].map((end) => {
    const hidden = !second && end === other;
    const { name, from, to, many } = end;
    const declared = { name: hidden ? "" : name.text, span: name.span, ...docOf(end) };
    return { ...declared, from: from.table, to: to.table, many, hidden, relationship } as Mutable<Link>;
  });
  parent.inverse = relationship.child = child;
  child.inverse = relationship.parent = parent;

  catalog.relationships.add(relationship);
  for (const { from } of [first, other]) from.relationships.add(relationship);
  addLinkOptions(catalog, parent, parentEnd);
  addLinkOptions(catalog, child, childEnd);
  addKeys(catalog, relationship, parentEnd, childEnd);
  return relationship;
}

/** Runs a `relationship` statement, given the tables at the start and end of each of its links. */
export function addLinkPair(
  catalog: Catalog,
  statement: RelationshipStatement,
  tables: readonly Entry[],
): void {
  const { name, links, keys } = statement;
  const first: End = { ...links[0], from: tables[0], to: tables[1] };
  const second: End = { ...links[1], from: tables[2], to: tables[3], keys };
  const key = keyOf((second.many && !first.many ? second : first).from.table.database, name.text);

  const existing = catalog.namedRelationships.get(key);
  if (existing && !catalog.mayReplace("relationship", statement, existing.span)) return;
  if (first.from !== second.to || first.to !== second.from) {
    const [from, to] = [first.to.table.name, first.from.table.name];
    return catalog.report(linksDoNotMirror(links[1].span, from, to, second.name.text, links[0].span));
  }

  if (existing) catalog.dropRelationship(existing);
  const claimed = [first, second].filter((end) => claimColumn(catalog, end.from, end.name));
  if (claimed.length < 2) return claimed.forEach((end) => end.from.columns.delete(end.name.text));

  const relationship = relate(catalog, first, second);
  Object.assign(relationship, { name: name.text, span: name.span, ...docOf(statement) });
  catalog.namedRelationships.set(key, relationship);
}
