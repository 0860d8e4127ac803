// What the graph is drawn from, as plain JSON. The compiler and an open database can both supply it.

import type { RuleInfo, RulePlace, Trigger } from "../api/rules.js";
import type { EndDefinition, SchemaDefinition, TableDefinition } from "../tables/definition.js";
import { typeAndOrigin } from "../field-types/index.js";
import { inputsOf } from "./inputs.js";
import { type DeclaredRelationship, declaredSchema } from "../tables/declared-schema.js";

/** Here a table's name is unique among all the schemas. */
export interface Program {
  readonly tables: readonly ProgramTable[];
  readonly relationships: readonly DeclaredRelationship[];
  readonly rules: readonly ProgramRule[];
}

export interface ProgramTable {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly type: string; readonly derived?: true }[];
}

export interface ProgramRule extends RulePlace {
  readonly table: string;
  readonly trigger: Trigger;
  /** Absent if the header lists none. */
  readonly fields: readonly string[] | undefined;
  readonly beforeCommit?: boolean;
  /** For a formula, check or condition: all that its expression reads. */
  readonly inputs?: readonly Member[];
  readonly reads: readonly Member[];
  readonly writes: readonly Member[];
  readonly inserts: readonly string[];
  readonly removes: readonly string[];
}

/** A field or a link. Without a name, it means that the rule visits the table's rows. */
export type Member = readonly [table: string, name?: string];

export interface SourceSchema {
  readonly definition: SchemaDefinition;
  /** Tells apart tables of one name, in schemas that no database could open together. */
  readonly file?: string;
}

export interface SourceRule extends RuleInfo {
  readonly ruleset: string;
  readonly file: string;
  /** The schemas in which its tables are looked up. */
  readonly schemas: readonly SourceSchema[];
  readonly table: string;
  readonly trigger: Trigger;
  readonly beforeCommit?: boolean;
  /** As in `ExpressionInfo`. */
  readonly paths?: readonly string[] | undefined;
}

/** Tables and rules keep the order they are given in. */
export function programOf(schemas: readonly SourceSchema[], rules: readonly SourceRule[]): Program {
  const names = uniqueNames(schemas);
  return {
    tables: [...names].map(([{ fields }, name]) => ({
      name,
      fields: fields.map((field) => ({
        name: field.name,
        type: typeAndOrigin(field),
        ...(field.derived && { derived: true as const }),
      })),
    })),
    relationships: schemas.flatMap(({ definition }) => {
      const { tables, relationships } = declaredSchema(definition);
      const renamed = new Map(tables.map((table) => [table.name, names.get(table)!]));
      const end = (given: EndDefinition): EndDefinition => ({ ...given, table: renamed.get(given.table)! });
      return relationships.map((each) => ({ ...each, parent: end(each.parent), child: end(each.child) }));
    }),
    rules: rules.map((rule) => resolve(rule, names)),
  };
}

export function labelOf({ ruleset, rule }: RulePlace): string {
  return `${ruleset}.${rule}`;
}

/** A rule's triggers, as a header would spell them. */
export function headerOf({ trigger, table, fields, beforeCommit }: ProgramRule): string {
  const target = fields?.map((field) => `${table}.${field}`).join(", ") ?? table;
  return trigger === "derive"
    ? `derive ${target}`
    : `${beforeCommit ? "before_commit " : ""}${trigger}(${target})`;
}

function uniqueNames(schemas: readonly SourceSchema[]): Map<TableDefinition, string> {
  const choices = schemas.flatMap(({ definition, file }) =>
    declaredSchema(definition).tables.map((table) => ({
      table,
      names: new Set([table.typeName, table.name]),
      file,
    })),
  );
  const uses = new Map<string, number>();
  for (const { names } of choices) for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  return new Map(
    choices.map(({ table, names, file }) => [
      table,
      [...names].find((name) => uses.get(name) === 1) ?? (file ? `${table.name} (${file})` : table.name),
    ]),
  );
}

function resolve(rule: SourceRule, names: ReadonlyMap<TableDefinition, string>): ProgramRule {
  const visible = rule.schemas.flatMap(({ definition }) => definition.tables);
  const find = (given: string): TableDefinition | undefined =>
    visible.find(({ name }) => name === given) ?? visible.find(({ typeName }) => typeName === given);
  const table = (given: string): string => names.get(find(given)!)!;
  const member = (given: string): Member => {
    const dot = given.lastIndexOf(".");
    const isMember = dot > 0 && find(given.slice(0, dot));
    return isMember ? [table(given.slice(0, dot)), given.slice(dot + 1)] : [table(given)];
  };
  // A step over a many-to-many also reads a link of its table of pairs.
  const isDeclared = (input: string): boolean =>
    !visible.some((each) => each.pairs && input.startsWith(`${each.name}.`));
  const { ruleset, name, file, line, trigger, fields, paths } = rule;
  const relationships = rule.schemas.flatMap(({ definition }) => definition.relationships);
  const inputs = paths && inputsOf(find(rule.table)!.name, paths, relationships).filter(isDeclared);
  const derived = trigger === "derive" ? [`${rule.table}.${fields![0]}`] : [];
  return {
    ruleset,
    rule: name,
    file,
    line,
    table: table(rule.table),
    trigger,
    fields,
    ...(rule.beforeCommit && { beforeCommit: true }),
    ...(inputs && { inputs: inputs.map(member) }),
    reads: (rule.reads ?? []).map(member),
    writes: [...derived, ...(rule.writes ?? [])].map(member),
    inserts: (rule.inserts ?? []).map(table),
    removes: (rule.removes ?? []).map(table),
  };
}
