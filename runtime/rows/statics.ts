// What every row class has.

import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { FieldDefinition, SchemaDefinition, TableDefinition } from "../tables/definition.js";
import type { Table } from "../tables/table.js";
import { constantDefault } from "../field-types/index.js";
import { TableRows } from "./containers.js";
import { draft } from "./drafts.js";
import { fieldExpression, linkExpression, rowIdExpression } from "./expressions.js";
import { findRow } from "./find.js";
import { slotWithId } from "./handle.js";
import { inputSchema } from "./input.js";
import { insertRows } from "./insert-many.js";
import type { TableType } from "./table-type.js";
import { upsertRow } from "./upsert.js";
import { insertRow } from "./writes.js";

export function staticsOf(type: TableType, schema: SchemaDefinition): object {
  const { typeName, typeId, fields } = type.definition;
  const insert = (values?: unknown): object => insertRow(type.current("insert"), values);
  const blanks = Object.fromEntries(fields.map((field) => [field.name, draftValue(field)]));
  return {
    typeName,
    typeId,
    expr: expressionsOf(type.definition, schema),
    insert,
    insertMany: (items: unknown) => insertRows(type.current("insertMany"), items),
    upsert: (key: unknown, values?: unknown) => upsertRow(type.current("upsert"), key, values),
    input: { ...inputSchema(type, schema, false), partial: inputSchema(type, schema, true) },
    get: (id: unknown) => getRow(type.current("get"), id),
    find: (key: unknown) => findRow(type.current("find"), key),
    list: () => new TableRows(type.current("list")),
    writer: () => draft(blanks, "insertRow", insert),
  };
}

/** A required field, and one whose default differs from row to row, has no value until it is given one. */
function draftValue(field: FieldDefinition): unknown {
  const isUnknown = field.required || (field.default && field.default.kind !== "value");
  return isUnknown ? undefined : constantDefault(field);
}

function expressionsOf(table: TableDefinition, { relationships }: SchemaDefinition): object {
  const entries = table.fields.map((field): [string, object] => [field.name, fieldExpression(table, field)]);
  for (const { parent, child, many } of relationships) {
    for (const end of [parent, child]) {
      if (end.table !== table.name || end.link === undefined) continue;
      entries.push([end.link, linkExpression(table, end.link, many && end === parent)]);
    }
  }
  const rowId = rowIdExpression(table);
  return Object.freeze({ rowId, $rowId: rowId, ...Object.fromEntries(entries) });
}

function getRow(table: Table, id: unknown): object | undefined {
  if (typeof id === "number") return table.rows[slotWithId(table, id, `${table.name}.get`)];
  throw new RulewrightError(
    "invalid_value",
    `${table.name}.get takes a rowId, which is a number, not ${show(id)}.`,
  );
}
