import { defaultText } from "../field-types/index.js";
import type { EndDefinition, ScalarType, SchemaDefinition, TableDefinition } from "../tables/definition.js";
import { conditionText } from "../util/index-condition.js";
import { keyText } from "../util/index-keys.js";
import { declaredSchema } from "../tables/declared-schema.js";

interface Entry {
  /** It follows from the name, so it stays the same when the schema changes around it. */
  readonly id: number;
  readonly name: string;
}

/** A table's `id` and `name` are its class's `typeId` and `typeName`. */
export interface CatalogTable extends Entry {
  /** Empty for a table outside any database. */
  readonly database: string;
  readonly singleton?: boolean;
  readonly fields: readonly CatalogField[];
}

export interface CatalogField extends Entry {
  readonly table: string;
  readonly type: ScalarType;
  /** The values of an `enum`, in order. */
  readonly values?: readonly string[];
  /** The places of a `decimal`. */
  readonly places?: number;
  /** What follows `default` in the DDL, such as `'draft'` or `now()`. */
  readonly default?: string;
  readonly required: boolean;
  readonly array: boolean;
  readonly optional: boolean;
  readonly identity: boolean;
  readonly derived: boolean;
  readonly unique: boolean;
}

export interface CatalogRelationship extends Entry {
  /** `link` is absent at the far end of a one-way relationship. A value link has a `key`, or several `keys`. */
  readonly parent: EndDefinition;
  readonly child: CatalogRelationship["parent"];
  readonly many: boolean;
  /** Both ends lead to many rows. `parent` is the one that was written first. */
  readonly manyToMany?: boolean;
}

export interface CatalogIndex extends Entry {
  readonly table: string;
  readonly fields: readonly string[];
  /** As the DDL spells them, such as `lower(email)`. Absent if the keys are just the `fields`. */
  readonly keys?: readonly string[];
  readonly kind: "range" | "hash" | "text";
  readonly unique: boolean;
  readonly deferred?: boolean;
  readonly conditional: boolean;
  /** What follows `where` in the DDL, such as `age >= 18`. Absent if the index has every row. */
  readonly condition?: string;
}

/** What a database's schemas define. Each look-up takes a name or an id. */
export interface Catalog {
  readonly tables: readonly CatalogTable[];
  readonly fields: readonly CatalogField[];
  readonly relationships: readonly CatalogRelationship[];
  readonly indexes: readonly CatalogIndex[];
  table(key: string | number): CatalogTable | undefined;
  /** A field's name here is `table.field`. */
  field(key: string | number): CatalogField | undefined;
  relationship(key: string | number): CatalogRelationship | undefined;
  /** `table.index` chooses among indexes of one name. */
  index(key: string | number): CatalogIndex | undefined;
}

export function catalogOf(stored: SchemaDefinition): Catalog {
  const schema = declaredSchema(stored);
  const tables = schema.tables.map((table) => describeTable(schema, table));
  const fields = tables.flatMap((table) => table.fields);
  const owners = new Map(schema.tables.map((table) => [table.name, table]));
  const end = (given: EndDefinition): EndDefinition => ({
    ...given,
    table: owners.get(given.table)!.typeName,
  });
  const relationships = schema.relationships.map(({ name, parent, child, many, pairsTable }) => {
    const id = idWithin(owners.get(parent.table)!, `relationship ${name}`);
    return {
      id,
      name,
      parent: end(parent),
      child: end(child),
      many,
      ...(pairsTable && { manyToMany: true }),
    };
  });
  const indexes = schema.indexes.map(({ condition, keys, ...index }) => {
    const owner = owners.get(index.table)!;
    return {
      id: idWithin(owner, `index ${index.name}`),
      ...index,
      table: owner.typeName,
      ...(keys && { keys: keys.map((key) => keyText(key, owner.typeName)) }),
      conditional: !!condition,
      ...(condition && { condition: conditionText(condition, index.table.split(".").at(-1)!) }),
    };
  });
  return {
    tables,
    fields,
    relationships,
    indexes,
    table: finder(tables, ({ database, name }) => [name, `${database}.${name}`]),
    field: finder(fields, ({ table, name }) => [`${table}.${name}`]),
    relationship: finder(relationships, ({ name }) => [name]),
    index: finder(indexes, ({ table, name }) => [name, `${table}.${name}`]),
  };
}

function describeTable(schema: SchemaDefinition, table: TableDefinition): CatalogTable {
  const uniques = schema.indexes.filter(
    (index) => index.table === table.name && index.unique && !index.keys && !index.condition,
  );
  return {
    id: table.typeId,
    name: table.typeName,
    ...(table.singleton && { singleton: true }),
    database: table.name.slice(0, Math.max(0, table.name.indexOf("."))),
    fields: table.fields.map((field) => {
      const {
        name,
        type,
        values,
        places,
        array = false,
        optional = false,
        identity = false,
        derived = false,
      } = field;
      const unique = uniques.some(({ fields }) => fields.length === 1 && fields[0] === name);
      return {
        id: idWithin(table, name),
        name,
        table: table.typeName,
        type,
        ...(values && { values: [...values] }),
        ...(places !== undefined && { places }),
        ...(field.default && { default: defaultText(field)! }),
        required: field.required ?? false,
        array,
        optional,
        identity,
        derived,
        unique,
      };
    }),
  };
}

function idWithin(table: TableDefinition, name: string): number {
  let id = table.typeId;
  for (const character of name) id = (id * 8191 + character.codePointAt(0)!) % (2 ** 40 - 87);
  return id;
}

function finder<T extends Entry>(
  entries: readonly T[],
  namesOf: (entry: T) => string[],
): (key: string | number) => T | undefined {
  return (key) =>
    entries.find((entry) => (typeof key === "number" ? entry.id === key : namesOf(entry).includes(key)));
}
