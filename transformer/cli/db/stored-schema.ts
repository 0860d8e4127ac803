import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { printSchema } from "../../../ruleset-lang/ddl/print.js";
import type { Link, Relationship, Schema, Table } from "../../../ruleset-lang/schema/schema.js";
import {
  type DeclaredRelationship,
  declaredSchema,
  type EndDefinition,
  type Snapshot,
  type TableDefinition,
} from "../../../runtime/admin/index.js";
import { keyFields } from "../../../runtime/util/link-text.js";

const span = { file: "", start: 0, end: 0 };

type OpenTable = Table & { readonly links: Link[] };

/** A store's schema as the compiler knows schemas, so that DDL can be run on it and printed from it. */
export function schemaOf({ schema: stored, databases = [] }: Pick<Snapshot, "schema" | "databases">): Schema {
  const schema = declaredSchema(stored);
  const tables = new Map(schema.tables.map((table) => [table.name, toTable(table)]));
  const withTables = [...tables.values()].map(({ database }) => database).filter(Boolean);
  return {
    file: "",
    databases: [...new Set([...databases, ...withTables])],
    tables: [...tables.values()],
    relationships: schema.relationships.map((relationship) => toRelationship(relationship, tables)),
    indexes: schema.indexes.map((index) => {
      const table = tables.get(index.table)!;
      return {
        ...index,
        span,
        table,
        fields: index.fields.map((name) => table.fields.find((f) => f.name === name)!),
      };
    }),
  };
}

/** The first error that the compiler finds in a schema that was read from a file. */
export function firstSchemaError(stored: Pick<Snapshot, "schema" | "databases">): string | undefined {
  const { diagnostics } = parseSchema("", printSchema(schemaOf(stored)));
  return diagnostics.find(({ severity }) => severity === "error")?.message;
}

function toTable({ name: qualified, singleton, fields }: TableDefinition): OpenTable {
  const [name, database = ""] = qualified.split(".").reverse();
  const blank = { span, array: false, optional: false, identity: false, derived: false };
  return {
    name,
    database,
    span,
    className: name,
    singleton,
    fields: fields.map((field) => ({ ...blank, ...field })),
    links: [],
  };
}

function toRelationship(
  definition: DeclaredRelationship,
  tables: ReadonlyMap<string, OpenTable>,
): Relationship {
  const relationship = { name: definition.name, span } as Relationship;
  const toLink = (end: EndDefinition, other: EndDefinition, many: boolean): Link => {
    const [from, to] = [tables.get(end.table)!, tables.get(other.table)!];
    const link = {
      name: end.link ?? "",
      span,
      from,
      to,
      many,
      hidden: !end.link,
      required: end.required,
      onDelete: end.onDelete,
      relationship,
    } as Omit<Link, "inverse">;
    from.links.push(link as Link);
    return link as Link;
  };
  const parent = toLink(definition.parent, definition.child, definition.many);
  const child = toLink(definition.child, definition.parent, definition.pairsTable !== undefined);
  Object.assign(parent, { inverse: child });
  Object.assign(child, { inverse: parent });
  const [parentKeys, childKeys] = [parent, child].map(({ from }, i) =>
    keyFields(i === 0 ? definition.parent : definition.child).map((key) =>
      from.fields.find(({ name }) => name === key),
    ),
  );
  const keys = parentKeys.map((key, i) => ({ parent: key, child: childKeys[i] }));
  return Object.assign(relationship, { parent, child }, keys.length > 0 && { keys });
}
