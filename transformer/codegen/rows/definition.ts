import type { Field, Link, Schema, Table } from "../../../ruleset-lang/schema/schema.js";

/** The name by which the runtime and a store know a table. */
export function qualifiedName({ database, name }: Table): string {
  return database === "" ? name : `${database}.${name}`;
}

/** The name by which people know a table. */
export function typeName(schema: Schema, table: Table): string {
  const isShared = schema.tables.some((other) => other !== table && other.name === table.name);
  return isShared ? qualifiedName(table) : table.name;
}

/** FNV-1a of the name, so that it stays the same when other tables come and go. */
function typeId(table: Table): number {
  let hash = 0x811c9dc5;
  for (const character of qualifiedName(table))
    hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return hash >>> 0;
}

/** A schema as the plain JSON that the runtime calls `SchemaDefinition`. */
export interface Definition {
  readonly tables: readonly object[];
  readonly relationships: readonly object[];
  readonly indexes: readonly object[];
}

export function toDefinition(schema: Schema): Definition {
  return {
    tables: schema.tables.map((table) => ({
      name: qualifiedName(table),
      typeName: typeName(schema, table),
      typeId: typeId(table),
      ...(table.singleton && { singleton: true }),
      fields: table.fields.map(toField),
    })),
    relationships: schema.relationships.map(({ name, parent, child, keys }) => ({
      name,
      parent: toEnd(
        parent,
        keys?.map((pair) => pair.parent.name),
      ),
      child: toEnd(
        child,
        keys?.map((pair) => pair.child.name),
      ),
      many: parent.many,
    })),
    indexes: schema.indexes.map(({ name, table, fields, keys, kind, unique, deferred, condition }) => ({
      name,
      table: qualifiedName(table),
      fields: fields.map((field) => field.name),
      ...(keys && { keys }),
      kind,
      unique,
      ...(deferred && { deferred }),
      ...(condition && { condition }),
    })),
  };
}

function toField(field: Field): object {
  const { name, type, values, places, array, optional, identity, derived, required } = field;
  return {
    name,
    type,
    ...(values && { values }),
    ...(places !== undefined && { places }),
    ...(array && { array }),
    ...(optional && { optional }),
    ...(identity && { identity }),
    ...(derived && { derived }),
    ...(required && { required }),
    ...(field.default && { default: field.default }),
  };
}

function toEnd(link: Link, keys: readonly string[] | undefined): object {
  return {
    table: qualifiedName(link.from),
    ...(!link.hidden && { link: link.name }),
    ...(keys && (keys.length === 1 ? { key: keys[0] } : { keys })),
    ...(link.required && { required: true }),
    ...(link.onDelete && { onDelete: link.onDelete }),
  };
}
