import type { Migration } from "../../api/database.js";
import { RulewrightError } from "../../common/errors.js";
import { type DeclaredSchema, declaredSchema } from "../../tables/declared-schema.js";
import type { FieldDefinition, SchemaDefinition, TableDefinition } from "../../tables/definition.js";
import { sortedJson } from "../snapshot/json.js";
import type { History } from "../snapshot/metadata.js";
import { typeText } from "../../field-types/index.js";
import { type Conversion, Conversions } from "./conversions.js";
import { MigrationEntries, type Step } from "./entries.js";
import { findSchema } from "./history.js";
import { withPairsTables } from "./pairs.js";
import { planRelationships, type RelationshipSource } from "./relationships.js";
import { memberName, type Renames } from "./renames.js";
import { holdsAll, holdsMost } from "./types.js";

/** How one schema becomes another. A source is a position in the old schema, or -1 for what is new. */
export interface Plan {
  readonly from: SchemaDefinition;
  readonly to: SchemaDefinition;
  /** In the order of the new schema. */
  readonly tables: readonly { readonly source: number; readonly fields: readonly number[] }[];
  readonly relationships: readonly RelationshipSource[];
  readonly renames: Renames;
  /** The new fields that take the old values only if each of them fits, with what to do if not. */
  readonly narrowed: ReadonlyMap<FieldDefinition, string>;
  /** The new fields whose values come from `migrate.convert`. */
  readonly converted: ReadonlyMap<FieldDefinition, readonly Conversion[]>;
  /** What the history is to remember of that. */
  readonly usedEntries: readonly string[];
  readonly steps: readonly Step[];
}

/** What the parts of the planner share. */
export interface Planning {
  readonly from: DeclaredSchema;
  readonly to: DeclaredSchema;
  readonly entries: MigrationEntries;
  readonly conversions: Conversions;
  /** Whether the store has had the new schema before. */
  readonly isReturn: boolean;
  /** By its old name, what each table has become, and the ways in which `migrate` may refer to it. */
  readonly successors: Map<string, { readonly table: TableDefinition; readonly spellings: string[] }>;
  readonly renames: Map<string, string>;
  readonly narrowed: Map<FieldDefinition, string>;
  readonly converted: Map<FieldDefinition, Conversion[]>;
  readonly steps: Step[];
}

/** Whether a snapshot of one is a snapshot of the other. */
export function isSameSchema(a: SchemaDefinition, b: SchemaDefinition): boolean {
  return sortedJson(a) === sortedJson(b);
}

/** Throws `migration_needed` if a change could lose data, and no unused entry of `migration` names it. */
export function planMigration(
  from: SchemaDefinition,
  to: SchemaDefinition,
  migration: Migration,
  history?: History,
): Plan {
  const known = findSchema(history, to);
  const declared = { from: declaredSchema(from), to: declaredSchema(to) };
  const planning: Planning = {
    ...declared,
    entries: new MigrationEntries(declared.from, declared.to, migration, history?.usedEntries ?? [], known),
    conversions: new Conversions(migration, history?.usedEntries ?? []),
    isReturn: known !== undefined,
    successors: new Map(),
    renames: new Map(),
    narrowed: new Map(),
    converted: new Map(),
    steps: [],
  };
  const planned = { tables: planTables(planning), relationships: planRelationships(planning) };
  const { tables, relationships } = withPairsTables(planned, declared, from, to);
  planIndexes(planning);

  const { renames, narrowed, converted, steps } = planning;
  const usedEntries = planning.conversions.uses;
  const drops = steps.flatMap(({ needsDrop }) => needsDrop ?? []);
  if (drops.length === 0)
    return { from, to, tables, relationships, renames, narrowed, converted, usedEntries, steps };
  const option = `migrate: { drop: [${drops.map((name) => JSON.stringify(name)).join(", ")}] }`;
  const notes = steps.map(({ note }) => (note ? `${note} ` : "")).join("");
  throw migrationNeeded(
    steps,
    `${notes}To give that data up, open with ${option}. If it has only been renamed, spell out both names, as in migrate: { rename: { "t.old": "t.new" } }.`,
  );
}

export function migrationNeeded(
  steps: readonly Step[],
  advice: string,
  options?: { cause: unknown },
): RulewrightError {
  const lines = steps.map(({ text, needsDrop }) => `  ${text}${needsDrop ? " (could lose data)" : ""}\n`);
  return new RulewrightError(
    "migration_needed",
    `The stored data cannot take the new schema as it is, and nothing was changed. The plan:\n${lines.join("")}${advice}`,
    options,
  );
}

function planTables(planning: Planning): Plan["tables"] {
  const { from, to, entries, successors, renames, steps } = planning;
  const { sources, spellings } = entries.matchTables();
  const tables = to.tables.map((table, i) => {
    const old = from.tables[sources[i]] as TableDefinition | undefined;
    if (!old) {
      steps.push({ text: `add table ${table.name}` });
      return { source: -1, fields: table.fields.map(() => -1) };
    }
    successors.set(old.name, { table, spellings: [...spellings(old.name), table.name, table.typeName] });
    if (old.name !== table.name) {
      steps.push({ text: `rename table ${old.name} to ${table.name}` });
      renames.set(old.name, table.name);
    }
    return { source: sources[i], fields: planFields(planning, old, table) };
  });
  for (const { name, typeName } of from.tables.filter((_, i) => !sources.includes(i))) {
    steps.push(entries.loss(`drop table ${name}`, typeName, spellings(name)));
  }
  return tables;
}

function planFields(planning: Planning, old: TableDefinition, table: TableDefinition): number[] {
  const { entries, successors, renames, steps } = planning;
  const [olds, news] = [old, table].map(({ fields }) => fields.map(({ name }) => name));
  const { sources, spellings } = entries.matchMembers(table, successors.get(old.name)!.spellings, olds, news);
  const label = (name: string): string => `${old.typeName}.${name}`;
  for (const name of olds.filter((_, i) => !sources.includes(i))) {
    steps.push(entries.loss(`drop field ${label(name)}`, label(name), spellings(name)));
  }
  return table.fields.map((field, i) => {
    const before = old.fields[sources[i]] as FieldDefinition | undefined;
    if (!before) {
      steps.push({ text: `add field ${table.typeName}.${field.name}` });
      takeConversions(planning, field, spellings(field.name), `as new ${typeText(field)}`);
      return -1;
    }
    if (before.name !== field.name) steps.push({ text: `rename ${label(before.name)} to ${field.name}` });
    const [oldName, newName] = [memberName(old.name, before.name), memberName(table.name, field.name)];
    if (oldName !== newName) renames.set(oldName, newName);
    return planType(planning, before, field, label(before.name), spellings(before.name)) ? sources[i] : -1;
  });
}

/** Tells whether the field keeps its values. */
function planType(
  planning: Planning,
  before: FieldDefinition,
  field: FieldDefinition,
  label: string,
  spellings: readonly string[],
): boolean {
  const { entries, conversions, isReturn, narrowed, steps } = planning;
  if (typeText(before) === typeText(field)) return true;
  const change = `${label} from ${typeText(before)} to ${typeText(field)}`;
  if (takeConversions(planning, field, spellings, `from ${typeText(before)} to ${typeText(field)}`)) {
    steps.push({ text: `convert ${change}` });
    return true;
  }
  if (holdsAll(field, before)) {
    steps.push({ text: `widen ${change}` });
    return true;
  }
  const undoesWidening = isReturn && (holdsAll(before, field) || holdsMost(before, field));
  const toConvert = conversions.advice(label, spellings);
  if (
    (undoesWidening && entries.dropsOf(spellings).length === 0) ||
    (holdsMost(field, before) && !entries.isDropped(spellings))
  ) {
    steps.push({ text: `narrow ${change}` });
    const toDrop = `Change it under the present schema first, or give up the field's values with migrate: { drop: ["${entries.unusedDrop(label)}"] }.`;
    narrowed.set(field, `${toDrop} ${toConvert}`);
    return true;
  }
  const step = entries.loss(`change ${change}`, label, spellings);
  const canKeep = undoesWidening && step.note !== undefined;
  const notes = [step.note, canKeep ? "To keep the values, take it out." : step.needsDrop && toConvert];
  steps.push({ ...step, note: notes.filter(Boolean).join(" ") });
  return false;
}

/** Tells whether `migrate.convert` gives the field its values. */
function takeConversions(
  { conversions, converted }: Planning,
  field: FieldDefinition,
  spellings: readonly string[],
  change: string,
): boolean {
  const taken = conversions.take(spellings, change);
  if (taken.length > 0) converted.set(field, taken);
  return taken.length > 0;
}

/** Indexes are built on each open, so these steps are only for the reader of the plan. */
function planIndexes({ from, to, successors, steps }: Planning): void {
  const olds = from.indexes.map(
    ({ name, table }) => `${name} on ${successors.get(table)?.table.name ?? table}`,
  );
  const news = to.indexes.map(({ name, table }) => `${name} on ${table}`);
  for (const index of olds) if (!news.includes(index)) steps.push({ text: `drop index ${index}` });
  for (const index of news) if (!olds.includes(index)) steps.push({ text: `add index ${index}` });
}
