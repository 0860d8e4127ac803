// To the runtime and the stores, a many-to-many is a hidden table with a row for each pair, and a link from it to each end.

import type { Link, Relationship } from "../../../ruleset-lang/schema/schema.js";

/** What follows the name of the first end's table in that of the table of pairs. No name in a schema has a `$`. */
export function pairsSuffix({ parent }: Relationship): string {
  return `$${parent.name}`;
}

/** The link by which a pair leads where `link` does. It is named for that table, if that tells the two apart. */
export function pairLinkName({ from, to, name, inverse, relationship }: Link): string {
  if (from.name !== to.name) return to.name;
  return name === inverse.name && inverse === relationship.parent ? `${name}$` : name;
}
