// The types of what the runtime installs on each row class and its rows.

import { memberName } from "../../../ruleset-lang/schema/members.js";
import type { Field, Link, Schema, Table } from "../../../ruleset-lang/schema/schema.js";
import { isAssignable } from "./accessors.js";
import { typeName } from "./definition.js";
import { localName, nameUnion } from "./names.js";
import type { ModuleWriter } from "./writer.js";

/** The ways to add a row, which a singleton table has no use for. */
const NOT_FOR_SINGLETONS = ["insert", "insertMany", "upsert", "writer"];

export function writeStatics(out: ModuleWriter, schema: Schema, table: Table): void {
  const row = localName(table);
  const named = nameUnion([...table.fields, ...table.links.filter(({ hidden }) => !hidden)]);
  const uniqueKeys = schema.indexes
    .filter((index) => index.table === table && index.unique)
    .map(({ fields }) => fields);
  const keys = uniqueKeys.map((fields) => `$rw.Key<${row}, ${nameUnion(fields)}>`);
  const declare = (doc: string, name: string, type: string): void => {
    if (table.singleton && NOT_FOR_SINGLETONS.includes(name)) return;
    out.line`  /** ${doc} */ declare static readonly ${name}: ${type};`;
  };
  declare("The table's name.", "typeName", JSON.stringify(typeName(schema, table)));
  declare("The table's stable number.", "typeId", "number");
  declare("Fields and links to build filters from.", "expr", `$rw.Expressions<${row}, ${named}>`);
  declare(
    "Adds a row. What is left out gets its default.",
    "insert",
    `(values${requiredNames(table).length > 0 ? "" : "?"}: ${values(table, requiredNames(table))}) => ${row}`,
  );
  const insertable = `${nameUnion(writable(table))}, ${nameUnion(requiredNames(table))}`;
  const upserts = uniqueKeys
    .filter((fields) => !fields.some(({ derived }) => derived))
    .map((fields) => `$rw.Upsert<${row}, ${nameUnion(fields)}, ${insertable}>`);
  declare(
    "Adds all of the rows or none, and gives their number.",
    "insertMany",
    `$rw.InsertMany<${values(table, requiredNames(table))}>`,
  );
  declare(
    "Updates the row with this unique key, or else inserts it.",
    "upsert",
    [...new Set(upserts)].join(" & ") || `(key: never) => ${row}`,
  );
  declare(
    "Checks untrusted JSON, and gives values for `insert`.",
    "input",
    `$rw.TableInput<${row}, ${insertable}>`,
  );
  if (table.singleton) declare("The table's only row.", "row", row);
  declare("The row with this id.", "get", `(rowId: number) => ${row} | undefined`);
  const key = [...new Set(keys)].join(" | ") || "never";
  declare(
    "The row with these values in the fields of a unique index.",
    "find",
    `(key: ${key}) => ${row} | undefined`,
  );
  declare("All rows, oldest first.", "list", `() => $rw.Container<${row}>`);
  declare("A blank draft of a row.", "writer", `() => ${draft(table, "insertRow", row)}`);
}

export function writeMembers(out: ModuleWriter, table: Table): void {
  const declare = (doc: string, name: string, type: string): void => {
    out.line`  /** ${doc} */ declare readonly ${memberName(table, name)}: ${type};`;
  };
  declare("A number that no other row has had.", "rowId", "number");
  declare("False once the row is removed.", "exists", "boolean");
  declare("Writes several fields at once, or none.", "update", `(values: ${values(table)}) => void`);
  declare("A draft filled from this row.", "writer", `() => ${draft(table, "updateRow", "void")}`);
  const partners = connectable(table).map(localName).join(" | ");
  if (partners) {
    declare("Links two rows.", "connect", `(row: ${partners} | number) => void`);
    declare("Unlinks two rows.", "disconnect", `(row: ${partners} | number) => void`);
  }
  if (!table.singleton)
    declare("Unlinks and deletes the row.", "remove", "(options?: { force?: boolean }) => void");
  declare(
    "The fields as plain data, with the linked rows that `include` names.",
    "toJSON",
    `$rw.ToJson<${localName(table)}>`,
  );
}

function values(table: Table, required: readonly (Field | Link)[] = []): string {
  return `$rw.Values<${localName(table)}, ${nameUnion(writable(table))}${required.length > 0 ? `, ${nameUnion(required)}` : ""}>`;
}

function writable(table: Table): (Field | Link)[] {
  return [...writableFields(table), ...table.links.filter(isAssignable)];
}

/** What `insert` has to give. */
function requiredNames({ fields }: Table): (Field | Link)[] {
  return fields.filter(({ required }) => required);
}

function draft(table: Table, method: string, result: string): string {
  const isTaken = table.fields.some(({ name }) => name === method);
  const fields = writableFields(table);
  const names = fields.length < table.fields.length ? `, ${nameUnion(fields)}` : "";
  return `$rw.Draft<${localName(table)}, { ${isTaken ? "$" : ""}${method}(): ${result} }${names}>`;
}

function writableFields({ fields }: Table): Field[] {
  return fields.filter(({ derived }) => !derived);
}

/** The tables that exactly one relationship joins to this one, if the application links their rows. */
function connectable({ links }: Table): Table[] {
  const isAlone = links.filter(
    (link) => !links.some((other) => other.to === link.to && other.relationship !== link.relationship),
  );
  return [...new Set(isAlone.filter(({ relationship }) => !relationship.keys).map(({ to }) => to))];
}
