// `rule_context.old`: the anchor's fields before the change, and its to-one links.

import { ifExists } from "../rows/cells.js";
import type { Removal, Table } from "../tables/table.js";

type Fields = Readonly<Record<string, unknown>>;
type Linked = Removal["linked"];

const LINKED = Symbol("linked");
const descriptors = new WeakMap<Table, PropertyDescriptorMap | undefined>();

/**
 * Adds the table's to-one links to `fields`. They are not enumerable, so `old` still prints, spreads and compares
 * as its fields alone.
 */
export function withLinks(table: Table, fields: Fields, linked: Linked): Fields {
  if (!descriptors.has(table)) descriptors.set(table, describeLinks(table));
  const links = descriptors.get(table);
  if (!links) return fields;
  return Object.defineProperties(Object.defineProperty(fields, LINKED, { value: linked }), links);
}

/** The rows behind the links of `old`, by position in the table's `links`. `undefined` if it has no to-one link. */
export function linkedRowsOf(old: Fields): Linked | undefined {
  return (old as { [LINKED]?: Linked })[LINKED];
}

function describeLinks({ links }: Table): PropertyDescriptorMap | undefined {
  const entries = links.flatMap(({ name, many }, position) => {
    // The row may be removed while the firing waits, so it is looked at only when it is asked for.
    function get(this: Fields): object | null {
      return ifExists(linkedRowsOf(this)![position]);
    }
    return many || name === undefined ? [] : [[name, { get }] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
