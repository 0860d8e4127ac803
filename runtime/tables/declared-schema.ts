import type { RelationshipDefinition, SchemaDefinition } from "./definition.js";

export interface DeclaredRelationship extends RelationshipDefinition {
  /** For a many-to-many, the name of the table that holds its pairs. `parent` is the end that was written first. */
  readonly pairsTable?: string;
}

export interface DeclaredSchema extends SchemaDefinition {
  readonly relationships: readonly DeclaredRelationship[];
}

/** The schema as its author sees it: each many-to-many is one relationship, and its table of pairs is left out. */
export function declaredSchema(schema: SchemaDefinition): DeclaredSchema {
  const replacements = new Map<RelationshipDefinition, DeclaredRelationship[]>();
  for (const { name } of schema.tables.filter(({ pairs }) => pairs)) {
    const [first, second] = schema.relationships.filter(({ child }) => child.table === name);
    replacements.set(first, [{ ...first, child: second.parent, pairsTable: name }]).set(second, []);
  }
  return {
    tables: schema.tables.filter(({ pairs }) => !pairs),
    relationships: schema.relationships.flatMap((each) => replacements.get(each) ?? each),
    indexes: schema.indexes,
  };
}

/** `1:1`, `1:N` or `N:M` */
export function cardinalityText({ many, pairsTable }: DeclaredRelationship): string {
  return pairsTable !== undefined ? "N:M" : many ? "1:N" : "1:1";
}
