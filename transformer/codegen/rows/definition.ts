import type { Field, Link, Relationship, Schema, Table } from "../../../ruleset-lang/schema/schema.js";
import { pairLinkName, pairsSuffix } from "./pairs.js";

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
function typeId(name: string): number {
  let hash = 0x811c9dc5;
  for (const character of name) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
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
    tables: [
      ...schema.tables.map((table) => ({
        name: qualifiedName(table),
        typeName: typeName(schema, table),
        typeId: typeId(qualifiedName(table)),
        ...(table.singleton && { singleton: true }),
        fields: table.fields.map(toField),
      })),
      ...schema.relationships.filter(({ child }) => child.many).map((each) => toPairsTable(schema, each)),
    ],
    relationships: schema.relationships.flatMap(toRelationships),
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

function toRelationships(relationship: Relationship): object[] {
  const { name, parent, child, keys } = relationship;
  if (child.many) {
    const table = qualifiedName(parent.from) + pairsSuffix(relationship);
    return [parent, child].map((link) => ({
      name,
      parent: toEnd(link, undefined),
      child: { table, link: pairLinkName(link.inverse), required: true, onDelete: "cascade" },
      many: true,
    }));
  }
  const [parentKeys, childKeys] = [
    keys?.map((pair) => pair.parent.name),
    keys?.map((pair) => pair.child.name),
  ];
  return [{ name, parent: toEnd(parent, parentKeys), child: toEnd(child, childKeys), many: parent.many }];
}

function toPairsTable(schema: Schema, relationship: Relationship): object {
  const [{ from }, suffix] = [relationship.parent, pairsSuffix(relationship)];
  const name = qualifiedName(from) + suffix;
  return { name, typeName: typeName(schema, from) + suffix, typeId: typeId(name), pairs: true, fields: [] };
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
