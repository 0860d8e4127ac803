import type { Link, Relationship, Schema, Table } from "../../../ruleset-lang/schema/schema.js";
import type { Snapshot } from "../../../runtime/persistence/snapshot/snapshot.js";
import type {
  EndDefinition,
  RelationshipDefinition,
  TableDefinition,
} from "../../../runtime/tables/definition.js";

const span = { file: "", start: 0, end: 0 };

type OpenTable = Table & { readonly links: Link[] };

/** A store's schema as the compiler knows schemas, so that DDL can be run on it and printed from it. */
export function schemaOf({ schema, databases = [] }: Pick<Snapshot, "schema" | "databases">): Schema {
  const tables = new Map(schema.tables.map((table) => [table.name, toTable(table)]));
  const housed = [...tables.values()].map(({ database }) => database).filter(Boolean);
  return {
    file: "",
    databases: [...new Set([...databases, ...housed])],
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

function toTable({ name: qualified, fields }: TableDefinition): OpenTable {
  const [name, database = ""] = qualified.split(".").reverse();
  const blank = { span, array: false, optional: false, identity: false };
  return {
    name,
    database,
    span,
    className: name,
    fields: fields.map((field) => ({ ...blank, ...field })),
    links: [],
  };
}

function toRelationship(
  definition: RelationshipDefinition,
  tables: ReadonlyMap<string, OpenTable>,
): Relationship {
  const relationship = { name: definition.name, span } as Relationship;
  const toLink = (end: EndDefinition, other: EndDefinition, many: boolean): Link => {
    const [from, to] = [tables.get(end.table)!, tables.get(other.table)!];
    const link = { name: end.link ?? "", span, from, to, many, hidden: !end.link, relationship } as Omit<
      Link,
      "inverse"
    >;
    from.links.push(link as Link);
    return link as Link;
  };
  const parent = toLink(definition.parent, definition.child, definition.many);
  const child = toLink(definition.child, definition.parent, false);
  Object.assign(parent, { inverse: child });
  Object.assign(child, { inverse: parent });
  const parentKey = parent.from.fields.find(({ name }) => name === definition.parent.key);
  const childKey = child.from.fields.find(({ name }) => name === definition.child.key);
  return Object.assign(
    relationship,
    { parent, child },
    parentKey && { keys: { parent: parentKey, child: childKey } },
  );
}
