import { jsonIndexed } from "../../diagnostics/schema/fields.js";
import { arrayIndexed, badDerived, badIdentity } from "../../diagnostics/schema/indexes.js";
import { nothingToDefer, requiredInSingleton } from "../../diagnostics/schema/constraints.js";
import { duplicateColumn } from "../../diagnostics/schema/names.js";
import type { Field } from "../../schema/schema.js";
import type { FieldColumn, LinkColumn, Name, TableStatement } from "../syntax/tree.js";
import { typeText } from "../../../runtime/field-types/index.js";
import { type Catalog, docOf, type Entry, keyOf } from "./catalog.js";
import { resolveDefault } from "./defaults.js";

/** Adds a table with its fields. Its `references` columns are handed back, as their tables may come later. */
export function addTable(
  catalog: Catalog,
  database: string,
  statement: TableStatement,
): { entry: Entry; links: LinkColumn[] } {
  const { text: name, span } = statement.name;
  const fields: Field[] = [];
  const entry: Entry = {
    table: {
      name,
      span,
      ...docOf(statement),
      database,
      className: "",
      fields,
      links: [],
      ...(statement.singleton && { singleton: true }),
    },
    columns: new Map(),
    fields: new Map(),
    indexes: new Map(),
    relationships: new Set(),
  };
  catalog.tables.set(keyOf(database, name), entry);

  const links: LinkColumn[] = [];
  for (const column of statement.columns) {
    if (!claimColumn(catalog, entry, column.name)) continue;
    if (column.kind === "link") links.push(column);
    else fields.push(addField(catalog, entry, column));
  }
  return { entry, links };
}

/** Takes a name for a field or link, or reports that the table already has it. */
export function claimColumn(catalog: Catalog, { table, columns }: Entry, { text, span }: Name): boolean {
  const first = columns.get(text);
  if (first) catalog.report(duplicateColumn(span, table.name, text, first));
  else columns.set(text, span);
  return !first;
}

function addField(catalog: Catalog, entry: Entry, column: FieldColumn): Field {
  const { text: name, span } = column.name;
  // An unknown type has been reported already. The field is kept, so that its uses raise no more errors.
  const { type = column.identity ? "int32" : "string", array, optional } = column;
  const identity = column.identity !== undefined && type.includes("int") && !array;
  if (column.identity && !identity)
    catalog.report(badIdentity(column.identity, name, typeText({ ...column, type, optional: false })));
  const derived = column.derived !== undefined && !identity;
  if (column.derived && identity) catalog.report(badDerived(column.derived, name, "an identity"));

  const { values, places } = column;
  const declared = {
    type,
    ...(values && { values }),
    ...(places !== undefined && { places }),
    array,
    optional,
  };
  const plain = { name, span, ...docOf(column), ...declared, identity, derived };
  const field = { ...plain, ...resolveDefault(catalog, plain, column) };
  if (column.required && entry.table.singleton) catalog.report(requiredInSingleton(column.required, name));
  entry.fields.set(name, { field, column });
  addUniqueIndexes(catalog, entry, field, column);
  return field;
}

function addUniqueIndexes(catalog: Catalog, entry: Entry, field: Field, column: FieldColumn): void {
  const { table } = entry;
  const asked = column.unique ?? column.constraints.at(0)?.span;
  if (column.deferred && !asked && !field.identity)
    catalog.report(nothingToDefer(column.deferred, field.name));
  if (field.array || field.type === "json") {
    if (asked) catalog.report((field.array ? arrayIndexed : jsonIndexed)(asked, field.name));
    return;
  }
  const implied =
    column.unique || field.identity ? [{ text: `${table.name}.${field.name}`, span: field.span }] : [];
  for (const name of [...implied, ...column.constraints]) {
    const first = entry.indexes.get(name.text);
    if (first && !catalog.mayReplace("index", { name, onExisting: "fail" }, first.span)) continue;
    catalog.addIndex({
      name: name.text,
      span: name.span,
      table,
      fields: [field],
      kind: "range",
      unique: true,
      ...(column.deferred && { deferred: true }),
    });
  }
}
