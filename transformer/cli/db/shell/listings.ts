// What the shell's backslash commands print.
import {
  counted,
  findTable,
  firstRows,
  type RelationshipDefinition,
  type Snapshot,
  typeText,
} from "../../../../runtime/admin/index.js";
import { InputError } from "../../common/errors.js";
import { schemaOf } from "../stored-schema.js";
import { grid, shortened } from "./grid.js";

const DEFAULT_ROW_LIMIT = 50;

export function listTables({ schema, tables }: Snapshot, pattern = ""): string {
  const rows = schema.tables.map(({ name, fields }, i) => [
    name,
    `${fields.length}`,
    `${tables[i].ids.length}`,
  ]);
  return grid(["table", "fields", "rows"], matching(pattern, rows));
}

export function listDatabases(snapshot: Snapshot, pattern = ""): string {
  const { databases, tables } = schemaOf(snapshot);
  const rows = databases.map((name) => [
    name,
    `${tables.filter(({ database }) => database === name).length}`,
  ]);
  return grid(["database", "tables"], matching(pattern, rows));
}

export function listFields({ schema }: Snapshot, pattern = ""): string {
  const rows = schema.tables.flatMap((table) =>
    table.fields.map((field) => [`${table.name}.${field.name}`, typeText(field)]),
  );
  return grid(["field", "type"], matching(pattern, rows));
}

export function listRelationships({ schema }: Snapshot, pattern = ""): string {
  return relationshipGrid(matching(pattern, schema.relationships.map(describeRelationship)));
}

export function describeTable({ schema, tables }: Snapshot, wanted: string): string {
  const position = findTable(schema, wanted);
  const { name, fields } = schema.tables[position];
  const relationships = schema.relationships.filter(({ parent, child }) =>
    [parent.table, child.table].includes(name),
  );
  const indexes = schema.indexes
    .filter(({ table }) => table === name)
    .map((index) => [
      index.name,
      index.fields.join(", "),
      `${index.unique ? "unique " : ""}${index.kind}${index.condition ? ", conditional" : ""}`,
    ]);
  return [
    `Table ${name}, ${counted(tables[position].ids.length, "row")}`,
    grid(
      ["field", "type"],
      fields.map((field) => [field.name, `${typeText(field)}${field.identity ? " identity" : ""}`]),
    ),
    ...(relationships.length > 0 ? [relationshipGrid(relationships.map(describeRelationship))] : []),
    ...(indexes.length > 0 ? [grid(["index", "fields", "kind"], indexes)] : []),
  ].join("\n\n");
}

export function describeDatabase(snapshot: Snapshot, name: string): string {
  if (!schemaOf(snapshot).databases.includes(name))
    throw new InputError(`the store has no database "${name}".`);
  const tables = snapshot.schema.tables.filter((table) => table.name.startsWith(`${name}.`));
  return [`Database ${name}`, ...tables.map((table) => describeTable(snapshot, table.name))].join("\n\n");
}

export function listRows(snapshot: Snapshot, wanted: string, limit = `${DEFAULT_ROW_LIMIT}`): string {
  if (!/^\d+$/.test(limit)) throw new InputError(`"${limit}" is not a number of rows.`);
  const table = findTable(snapshot.schema, wanted);
  const { head, rows } = firstRows(snapshot, table, Number(limit));
  const total = snapshot.tables[table].ids.length;
  const count = `${rows.length < total ? `${rows.length} of ` : ""}${counted(total, "row")}`;
  return `${grid(
    head,
    rows.map((row) => row.map(shortened)),
  )}\n(${count})`;
}

function describeRelationship({ name, parent, child, many }: RelationshipDefinition): string[] {
  const ends = [parent, child].map(({ table, link }) => (link ? `${table}.${link}` : table));
  return [name, ...ends, `${many ? "1:N" : "1:1"}${parent.key ? ` where ${parent.key} = ${child.key}` : ""}`];
}

function relationshipGrid(rows: string[][]): string {
  return grid(["relationship", "parent", "child", "kind"], rows);
}

/** The rows whose first cell has the pattern in it. With `*` or `?`, it must match a whole name. */
function matching(pattern: string, rows: string[][]): string[][] {
  const literal = pattern.replace(
    /\.\*|[^\p{L}\p{N}_]/gu,
    (sign) => ({ "*": ".*", ".*": ".*", "?": "." })[sign] ?? `\\u{${sign.codePointAt(0)!.toString(16)}}`,
  );
  const test = new RegExp(/[*?]/.test(pattern) ? `(?:^|\\.)${literal}$` : literal, "iu");
  return rows.filter(([name]) => test.test(name));
}
