// What `Table.expr` is made of. An expression belongs to a table's definition, not to a database, so it is
// bound to the columns only when a container uses it.

import { NONE, type Slot } from "../tables/arrays.js";
import type { FieldDefinition, TableDefinition } from "../tables/definition.js";
import type { Link } from "../tables/relationship.js";
import type { Table } from "../tables/table.js";
import { current } from "./derived.js";
import { type Bind, Filter, testFor } from "./filter.js";
import { isRow, slotIn } from "./handle.js";
import { Operand } from "./operand.js";
import { ROW_ID } from "./query.js";

export function rowIdExpression(owner: TableDefinition): object {
  return new Operand(owner, ROW_ID, (table) => (slot) => {
    const id = table.idAt(slot);
    table.tableSet.reads?.rowId(id);
    return id;
  });
}

export function fieldExpression(owner: TableDefinition, field: FieldDefinition): object {
  return new Operand(owner, field, (table) => {
    const column = table.column(field.name);
    return field.derived ? (slot) => current(column, slot) : (slot) => column.get(slot);
  });
}

export function linkExpression(owner: TableDefinition, name: string, many: boolean): object {
  const linkIn = (table: Table): Link => table.links.find((link) => link.name === name)!;
  const some = (wanted: unknown, operation: string): Filter =>
    new Filter(owner, (table) => someLinked(linkIn(table), wanted, `${table.name}.${name}.${operation}`));
  const empty = (): Filter => some(() => true, "empty").not();
  if (!many) {
    const ne = (row: unknown): Filter => empty().or(some(row, "ne")).not();
    return { eq: (row: unknown) => some(row, "eq"), ne, isNull: empty };
  }
  const size: Bind<number> = (table) => {
    const { relationship } = linkIn(table);
    return (slot) => {
      table.tableSet.reads?.children(relationship, slot);
      return relationship.children.sizes[slot];
    };
  };
  return {
    contains: (wanted: unknown) => some(wanted, "contains"),
    count: () => new Operand(owner, { name, type: "double" }, size),
    empty,
  };
}

/** Tests whether any row behind `link` is `wanted`, or passes it if it is a filter. */
function someLinked(link: Link, wanted: unknown, operation: string): (slot: Slot) => boolean {
  const target = link.far;
  if (isRow(wanted)) {
    const other = (): Slot => (wanted.$cells.$live ? slotIn(target, wanted, operation) : -1);
    return (slot) => link.holds(slot, other());
  }
  const test = testFor(target, wanted, operation);
  return (slot) => {
    for (let other = link.first(slot); other !== NONE; other = link.next(other)) {
      if (test(link.farRow(other))) return true;
    }
    return false;
  };
}
