// What the shell's backslash commands print.
import {
  cardinalityText,
  catalogOf,
  declaredSchema,
  findTable,
  firstRows,
  type Snapshot,
  UnknownNameError,
} from "../../../../runtime/admin/index.js";
import { InputError } from "../../common/errors.js";
import { schemaOf } from "../stored-schema.js";
import { counted } from "../../../../runtime/util/text.js";
import { typeAndOrigin } from "../../../../runtime/field-types/index.js";
import { fitCell, grid } from "./grid.js";
import { matchingRows } from "./pattern.js";
import { keysText, linkOptionsText } from "../../../../runtime/util/link-text.js";

const DEFAULT_ROW_LIMIT = 50;
const RELATIONSHIP_HEAD = ["relationship", "id", "parent", "child", "kind"];
const INDEX_HEAD = ["index", "id", "table", "fields", "kind", "condition"];

export function listTables({ schema, tables }: Snapshot, pattern?: string): string {
  const rows = schema.tables
    .map(({ name, typeId, fields }, i) => [name, `${typeId}`, `${fields.length}`, `${tables[i].ids.length}`])
    .filter((_, i) => !schema.tables[i].pairs);
  return list(["table", "type id", "fields", "rows"], rows, pattern);
}

export function listDatabases(snapshot: Snapshot, pattern?: string): string {
  const { databases, tables } = schemaOf(snapshot);
  const rows = databases.map((name) => [
    name,
    `${tables.filter(({ database }) => database === name).length}`,
  ]);
  return list(["database", "tables"], rows, pattern);
}

export function listFields({ schema }: Snapshot, pattern?: string): string {
  const { tables } = declaredSchema(schema);
  const rows = catalogOf(schema).tables.flatMap(({ fields }, i) =>
    fields.map(({ name, id }, f) => [
      `${tables[i].name}.${name}`,
      `${id}`,
      typeAndOrigin(tables[i].fields[f]),
    ]),
  );
  return list(["field", "id", "type"], rows, pattern);
}

export function listRelationships(snapshot: Snapshot, pattern?: string): string {
  return list(RELATIONSHIP_HEAD, relationshipRows(snapshot), pattern);
}

export function listIndexes(snapshot: Snapshot, pattern?: string): string {
  return list(INDEX_HEAD, indexRows(snapshot), pattern);
}

/** Given no name, or a pattern in its place, it lists the tables. */
export function describeTable(snapshot: Snapshot, wanted?: string): string {
  if (wanted === undefined || /[*?^|+([\\]|\$$/.test(wanted)) return listTables(snapshot, wanted);
  return tableDescription(snapshot, findTable(snapshot.schema, wanted));
}

/** Given no name, it describes the tables that are in no database, and then each database. */
export function describeDatabase(snapshot: Snapshot, wanted?: string): string {
  const { databases, tables } = schemaOf(snapshot);
  const { schema } = snapshot;
  const positions = declaredSchema(schema).tables.map((table) => schema.tables.indexOf(table));
  const describe = (name: string): string[] => [
    ...(name ? [`Database ${name}`] : []),
    ...tables.flatMap(({ database }, i) =>
      database === name ? tableDescription(snapshot, positions[i]) : [],
    ),
  ];
  if (wanted === undefined) return ["", ...databases].flatMap(describe).join("\n\n") || "The store is empty.";
  const name = databases.includes(wanted)
    ? wanted
    : databases.find((each) => each.toLowerCase() === wanted.toLowerCase());
  if (!name) throw new UnknownNameError(`the store has no database "${wanted}".`, wanted, databases);
  return describe(name).join("\n\n");
}

export function listRows(snapshot: Snapshot, wanted: string, limit = `${DEFAULT_ROW_LIMIT}`): string {
  if (!/^\d+$/.test(limit)) throw new InputError(`"${limit}" is not a number of rows.`);
  const table = findTable(snapshot.schema, wanted);
  const { head, rows } = firstRows(snapshot, table, Number(limit));
  const total = snapshot.tables[table].ids.length;
  const count = `${rows.length < total ? `${rows.length} of ` : ""}${counted(total, "row")}`;
  return `${grid(
    head,
    rows.map((row) => row.map(fitCell)),
  )}\n(${count})`;
}

function list(head: readonly string[], rows: string[][], pattern: string | undefined): string {
  if (pattern === undefined) return grid(head, rows);
  const found = matchingRows(pattern, rows);
  return found.length > 0 ? grid(head, found) : `No ${head[0]} matches ${pattern}`;
}

function tableDescription(snapshot: Snapshot, position: number): string {
  const { schema, tables } = snapshot;
  const { name, typeId, singleton, fields } = schema.tables[position];
  const declared = declaredSchema(schema).relationships;
  const relationships = relationshipRows(snapshot).filter((_, i) => {
    const { parent, child } = declared[i];
    return parent.table === name || child.table === name;
  });
  const indexes = indexRows(snapshot).filter((_, i) => schema.indexes[i].table === name);
  return [
    `${singleton ? "Singleton table" : "Table"} ${name}, ${counted(tables[position].ids.length, "row")}, type id ${typeId}`,
    grid(
      ["field", "type"],
      fields.map((field) => [field.name, typeAndOrigin(field)]),
    ),
    ...(relationships.length > 0 ? [grid(RELATIONSHIP_HEAD, relationships)] : []),
    ...(indexes.length > 0 ? [grid(INDEX_HEAD, indexes)] : []),
  ].join("\n\n");
}

/** In the order of the schema's relationships. */
function relationshipRows({ schema }: Snapshot): string[][] {
  const { relationships } = catalogOf(schema);
  return declaredSchema(schema).relationships.map((relationship, i) => {
    const { name, parent, child, pairsTable } = relationship;
    const keys = keysText(parent, child);
    return [
      name,
      `${relationships[i].id}`,
      ...[parent, child].map((end) =>
        end.link ? `${end.table}.${end.link}${linkOptionsText(end)}` : end.table,
      ),
      `${cardinalityText(relationship)}${keys && ` where ${keys}`}${pairsTable ? ` in ${pairsTable}` : ""}`,
    ];
  });
}

/** In the order of the schema's indexes. */
function indexRows({ schema }: Snapshot): string[][] {
  return catalogOf(schema).indexes.map(
    ({ name, id, fields, keys = fields, unique, deferred, kind, condition = "" }, i) => [
      name,
      `${id}`,
      schema.indexes[i].table,
      keys.join(", "),
      `${unique ? "unique " : ""}${deferred ? "deferred " : ""}${kind}`,
      condition,
    ],
  );
}
