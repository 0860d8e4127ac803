import type { Migration } from "../../api/database.js";
import { RulewrightError } from "../../common/errors.js";
import type { FieldDefinition, SchemaDefinition, TableDefinition } from "../../tables/definition.js";
import { isInteger, rangeOf } from "../../tables/values.js";
import { MigrationEntries, memberSpellings, TABLE_NAMING } from "./entries.js";
import { planRelationships, type RelationshipSource } from "./relationships.js";

/** How one schema becomes another. A source is a position in the old schema, or -1 for what is new. */
export interface Plan {
  readonly from: SchemaDefinition;
  readonly to: SchemaDefinition;
  /** In the order of the new schema. */
  readonly tables: readonly { readonly source: number; readonly fields: readonly number[] }[];
  readonly relationships: readonly RelationshipSource[];
  readonly steps: readonly Step[];
}

export interface Step {
  readonly text: string;
  /** What `migrate.drop` would have to name, if this step could lose data and is not named there. */
  readonly needsDrop?: string | undefined;
}

/** What the parts of the planner share. */
export interface Planning {
  readonly from: SchemaDefinition;
  readonly to: SchemaDefinition;
  readonly entries: MigrationEntries;
  readonly steps: Step[];
}

/** Whether a snapshot of one is a snapshot of the other, whichever way their JSON was ordered. */
export function isSameSchema(a: SchemaDefinition, b: SchemaDefinition): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => (x < y ? -1 : 1)))
      : value;
  return JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

/** Throws `migration_needed` if a change could lose data and `migration` does not name it. */
export function planMigration(from: SchemaDefinition, to: SchemaDefinition, migration: Migration): Plan {
  const planning: Planning = { from, to, entries: new MigrationEntries(migration), steps: [] };
  const { entries, steps } = planning;
  const sources = entries.match(from.tables, to.tables, TABLE_NAMING);
  const tables = to.tables.map((table, i) => {
    const old = from.tables[sources[i]] as TableDefinition | undefined;
    if (!old) steps.push({ text: `add table ${table.name}` });
    else if (old.name !== table.name) steps.push({ text: `rename table ${old.name} to ${table.name}` });
    return {
      source: sources[i],
      fields: old ? planFields(planning, old, table) : table.fields.map(() => -1),
    };
  });
  for (const table of from.tables.filter((_, i) => !sources.includes(i))) {
    const isNamed = entries.dropped(TABLE_NAMING.spellings(table));
    steps.push({ text: `drop table ${table.name}`, needsDrop: isNamed ? undefined : table.typeName });
  }
  const successors = new Map(
    to.tables.flatMap((table, i) => (sources[i] < 0 ? [] : [[from.tables[sources[i]].name, table]])),
  );
  const relationships = planRelationships(planning, successors);
  planIndexes(planning, successors);

  const drops = steps.flatMap(({ needsDrop }) => needsDrop ?? []);
  if (drops.length === 0) return { from, to, tables, relationships, steps };
  const option = `migrate: { drop: [${drops.map((name) => JSON.stringify(name)).join(", ")}] }`;
  throw migrationNeeded(
    steps,
    `To give that data up, open with ${option}. If it has only been renamed, spell out both names, as in migrate: { rename: { "t.old": "t.new" } }.`,
  );
}

export function migrationNeeded(steps: readonly Step[], advice: string): RulewrightError {
  const lines = steps.map(({ text, needsDrop }) => `  ${text}${needsDrop ? " (could lose data)" : ""}\n`);
  return new RulewrightError(
    "migration_needed",
    `The stored data cannot take the new schema as it is, and nothing was changed. The plan:\n${lines.join("")}${advice}`,
  );
}

function planFields({ entries, steps }: Planning, old: TableDefinition, table: TableDefinition): number[] {
  const spellings = ({ name }: FieldDefinition): string[] => memberSpellings([old, table], name);
  const label = ({ name }: FieldDefinition): string => `${old.typeName}.${name}`;
  const lose = (field: FieldDefinition, text: string): number => {
    steps.push({ text, needsDrop: entries.dropped(spellings(field)) ? undefined : label(field) });
    return -1;
  };
  const sources = entries.match(old.fields, table.fields, { key: ({ name }) => name, spellings });
  for (const field of old.fields.filter((_, i) => !sources.includes(i))) {
    lose(field, `drop field ${label(field)}`);
  }
  return table.fields.map((field, i) => {
    const before = old.fields[sources[i]] as FieldDefinition | undefined;
    if (!before) steps.push({ text: `add field ${table.typeName}.${field.name}` });
    else if (before.name !== field.name) steps.push({ text: `rename ${label(before)} to ${field.name}` });
    if (!before || typeText(before) === typeText(field)) return sources[i];
    const change = `${label(before)} from ${typeText(before)} to ${typeText(field)}`;
    if (!holdsAll(field, before)) return lose(before, `change ${change}`);
    steps.push({ text: `widen ${change}` });
    return sources[i];
  });
}

export function typeText({ type, array, optional }: FieldDefinition): string {
  return `${type}${array ? "[]" : ""}${optional ? " optional" : ""}`;
}

/** Whether `wide` holds every value of `narrow` exactly. */
function holdsAll(wide: FieldDefinition, narrow: FieldDefinition): boolean {
  if (!wide.array !== !narrow.array || (narrow.optional && !wide.optional)) return false;
  if (wide.type === narrow.type) return true;
  if (!isInteger(narrow.type)) return narrow.type === "float" && wide.type === "double";
  const [min, max] = rangeOf(narrow.type);
  if (!isInteger(wide.type)) return max <= ({ float: 2 ** 24, double: 2 ** 53 }[wide.type as string] ?? -1);
  return rangeOf(wide.type)[0] <= min && max <= rangeOf(wide.type)[1];
}

/** Indexes are built on each open, so these steps are only for the reader of the plan. */
function planIndexes({ from, to, steps }: Planning, successors: Map<string, TableDefinition>): void {
  const olds = from.indexes.map(({ name, table }) => `${name} on ${successors.get(table)?.name ?? table}`);
  const news = to.indexes.map(({ name, table }) => `${name} on ${table}`);
  for (const index of olds) if (!news.includes(index)) steps.push({ text: `drop index ${index}` });
  for (const index of news) if (!olds.includes(index)) steps.push({ text: `add index ${index}` });
}
