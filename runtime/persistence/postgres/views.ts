// A read-only view for each table, so that plain SQL can read the rows.
import { createHash } from "node:crypto";
import type {
  FieldDefinition,
  ScalarType,
  SchemaDefinition,
  TableDefinition,
} from "../../tables/definition.js";

const TYPES: Record<ScalarType, string> = {
  bool: "boolean",
  int8: "smallint",
  int16: "smallint",
  int32: "integer",
  int64: "bigint",
  uint8: "smallint",
  uint16: "integer",
  uint32: "bigint",
  uint64: "numeric",
  float: "real",
  double: "double precision",
  string: "text",
};
/** PostgreSQL would cut a longer name short, and two could become one. */
const NAME_BYTES_LIMIT = 63;

export function dropViews(schema: SchemaDefinition): string[] {
  return schema.tables.map((table) => `drop view if exists ${viewOf(schema, table)}`);
}

export function createViews(schema: SchemaDefinition): string[] {
  return schema.tables.flatMap((table) => {
    const columns = table.fields.map((field): [string, string] => [field.name, valueOf(field)]);
    for (const [position, { name, child }] of schema.relationships.entries()) {
      const parent = `(data #>> '{$parents,${position},0}')::bigint`;
      if (child.table === table.name) columns.push([child.link ?? `$${name}`, parent]);
    }
    columns.unshift([columns.some(([name]) => name === "rowId") ? "$rowId" : "rowId", "id"]);
    const list = columns.map(([name, value]) => `${value} as ${identifier(name)}`).join(", ");
    const view = viewOf(schema, table);
    return [
      `create view ${view} as select ${list} from rulewright_store.records where kind = ${literal(table.name)}`,
      `create trigger refuse instead of insert or update or delete on ${view} for each row execute function rulewright_store.refuse()`,
    ];
  });
}

function viewOf({ tables }: SchemaDefinition, table: TableDefinition): string {
  const isShared = tables.some((other) => other !== table && other.typeName === table.typeName);
  return `rulewright.${identifier(isShared ? table.name : table.typeName)}`;
}

function valueOf({ name, type, array }: FieldDefinition): string {
  if (!array) return `(data ->> ${literal(name)})::${TYPES[type]}`;
  const json = `data -> ${literal(name)}`;
  return `case when ${json} <> 'null' then array(select jsonb_array_elements_text(${json}))::${TYPES[type]}[] end`;
}

function identifier(name: string): string {
  const hash = createHash("sha256").update(name).digest("hex").slice(0, 8);
  const fitting =
    Buffer.byteLength(name) <= NAME_BYTES_LIMIT ? name : `${[...name].slice(0, 13).join("")}_${hash}`;
  return `"${fitting.replaceAll('"', '""')}"`;
}

/** The definition of a view takes no parameters. */
function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, "$&$&")}'`;
}
