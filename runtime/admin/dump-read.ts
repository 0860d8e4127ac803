import { show } from "../common/show.js";
import {
  childEnds,
  emptySnapshot,
  type Snapshot,
  type PendingFiring,
} from "../persistence/snapshot/snapshot.js";
import { firingFromJson, fromJson } from "../persistence/snapshot/json.js";
import { FORMAT, type History, metadataOf } from "../persistence/snapshot/metadata.js";
import { ruleStateOwner } from "../tables/rule-state.js";
import { updateLinksAndCounters } from "../persistence/snapshot/constraints.js";
import { defaultsFor, expectation, type Fit, fitFor } from "../field-types/index.js";
import { findIntegrityProblem } from "./integrity.js";
import { withRowsOf, workingCopy } from "./working-copy.js";
import { type HeaderLine, linkKey, type RowLine } from "./dump-write.js";
import { AdminError } from "./errors.js";

/** Gives the first error in a stored schema, if any. The compiler supplies it, as only it knows the rules of DDL. */
export type SchemaCheck = (header: Pick<Snapshot, "schema" | "databases">) => string | undefined;

/** Reads an export, which someone may have edited, and checks all of it. */
export function readDump(name: string, lines: Iterable<string>, checkSchema: SchemaCheck): Snapshot {
  let reader: DumpReader | undefined;
  let number = 0;
  for (const text of lines) {
    number++;
    if (text.trim() === "") continue;
    try {
      const json: unknown = JSON.parse(text);
      if (!isRecord(json)) throw new Error("each line must be a JSON object.");
      if (reader) reader.add(json);
      else reader = new DumpReader(json as unknown as HeaderLine, checkSchema);
    } catch (error) {
      const problem = `${error instanceof SyntaxError ? "this is not JSON: " : ""}${(error as Error).message}`;
      throw new AdminError(`${name}, line ${number}: ${problem}`);
    }
  }
  if (!reader?.hasEnded)
    throw new AdminError(`${name} was cut short: its last line, {"end":true}, is missing.`);

  const snapshot = reader.finish();
  const problem = findIntegrityProblem(snapshot);
  if (problem) throw new AdminError(`${name}: ${problem}`);
  const tableSet = workingCopy(snapshot);
  updateLinksAndCounters(tableSet);
  return withRowsOf(tableSet, snapshot);
}

class DumpReader {
  hasEnded = false;
  private readonly snapshot: Snapshot;
  private readonly firings: PendingFiring[] = [];
  private readonly tables: Map<string, { position: number; fits: Fit[]; ends: Map<string, number> }>;
  private nextId: number;
  private nextStamp: number;

  constructor(header: HeaderLine, checkSchema: SchemaCheck) {
    checkHeader(header, checkSchema);
    const { schema, identities } = header;
    this.snapshot = { ...emptySnapshot(schema), ...metadataOf(header) };
    [this.nextId, this.nextStamp] = [whole(header.nextId, "nextId"), whole(header.nextStamp, "nextStamp")];
    this.tables = new Map(
      schema.tables.map(({ name, fields }, position) => {
        for (const [field, last] of Object.entries(identities?.[name] ?? {})) {
          this.snapshot.tables[position].identities.set(field, BigInt(last));
        }
        const ends = new Map(childEnds(schema, name).map((i) => [linkKey(schema.relationships[i]), i]));
        return [name, { position, fits: fields.map(fitFor), ends }];
      }),
    );
  }

  add(line: Record<string, unknown>): void {
    if (this.hasEnded) throw new Error('nothing may follow {"end":true}.');
    if (line.end === true) this.hasEnded = true;
    else if (isRecord(line.firing)) this.addFiring(line.firing);
    else this.addRow(line as unknown as RowLine);
  }

  finish(): Snapshot {
    return { ...this.snapshot, nextId: this.nextId, nextStamp: this.nextStamp, firings: this.firings };
  }

  private addFiring(firing: Record<string, unknown>): void {
    const isNamed = [firing.ruleset, firing.rule, firing.event, firing.fingerprint ?? ""].every(
      (name) => typeof name === "string",
    );
    if (!isNamed || !this.tables.has(firing.table as string) || !Array.isArray(firing.watched)) {
      throw new Error("this is no firing of a table in the schema.");
    }
    this.firings.push(firingFromJson(this.snapshot.schema, firing));
  }

  private addRow({ table, rowId, fields = {}, links = {}, fired = {} }: RowLine): void {
    const known = this.tables.get(table);
    if (!known) throw new Error(`the schema has no table ${show(table)}.`);
    if (![fields, links, fired].every(isRecord)) throw new Error("fields, links and fired must be objects.");
    const definitions = this.snapshot.schema.tables[known.position].fields;
    const rows = this.snapshot.tables[known.position];
    const unknown =
      [...Object.keys(fields), ...Object.keys(fired).flatMap((key) => ruleStateOwner(key).field ?? [])].find(
        (key) => !definitions.some(({ name }) => name === key),
      ) ?? Object.keys(links).find((key) => !known.ends.has(key));
    if (unknown !== undefined) throw new Error(`${table} has no field or link ${show(unknown)}.`);
    if (whole(rowId, "rowId") <= rows.ids.at(-1)!)
      throw new Error(`the rows of ${table} must rise by rowId.`);

    const at = rows.ids.push(rowId) - 1;
    this.nextId = Math.max(this.nextId, rowId + 1);
    definitions.forEach((field, i) => {
      if (field.required && !Object.hasOwn(fields, field.name))
        throw new Error(`field ${field.name} is required.`);
      const given = Object.hasOwn(fields, field.name)
        ? fromJson(field, fields[field.name])
        : defaultsFor(field, Date.now)();
      const value = known.fits[i](given);
      if (value === undefined)
        throw new Error(`field ${field.name} takes ${expectation(field)}, not ${show(given)}.`);
      rows.fields[i].push(value);
    });
    for (const [key, relationship] of known.ends) {
      const link = Object.hasOwn(links, key) ? links[key] : undefined;
      const stamp = link ? whole(link.order, `links.${key}.order`) : 0;
      this.snapshot.links[relationship].parents.push(link ? whole(link.to, `links.${key}.to`) : 0);
      this.snapshot.links[relationship].stamps.push(stamp);
      this.nextStamp = Math.max(this.nextStamp, stamp + 1);
    }
    for (const field of Object.keys(fired))
      if (!rows.ruleStates.has(field)) rows.ruleStates.set(field, new Array(at).fill(0));
    for (const [field, times] of rows.ruleStates) times.push(Number(fired[field]) || 0);
  }
}

function checkHeader(header: HeaderLine, checkSchema: SchemaCheck): void {
  if (typeof header.rulewright !== "number") {
    throw new Error(
      'this is not the first line of a "rulewright db export". To add rows to one table, use CSV.',
    );
  }
  if (header.rulewright > FORMAT)
    throw new Error(`format ${header.rulewright} is newer than this version of Rulewright.`);
  const { rulesets = [] } = header;
  const isRuleset = (each: unknown): boolean =>
    isRecord(each) &&
    typeof each.name === "string" &&
    Array.isArray(each.rules) &&
    each.rules.every(isRecord);
  if (!Array.isArray(rulesets) || !rulesets.every(isRuleset))
    throw new Error("rulesets is not laid out as an export has it.");
  if (header.history !== undefined && !isHistory(header.history))
    throw new Error("history is not laid out as an export has it.");
  let problem: string | undefined;
  try {
    problem = checkSchema(header);
  } catch {
    problem = "It is not laid out as an export has it.";
  }
  if (problem) throw new Error(`the schema is not valid. ${problem}`);
}

function isHistory(history: History): boolean {
  const isTexts = (list: unknown): boolean =>
    Array.isArray(list) && list.every((each) => typeof each === "string");
  const isSchema = (known: unknown): boolean =>
    isRecord(known) &&
    typeof known.id === "string" &&
    Array.isArray(known.renamed) &&
    known.renamed.every(isTexts);
  return (
    isRecord(history) &&
    isTexts(history.usedEntries) &&
    isTexts(history.knownBindings ?? []) &&
    Array.isArray(history.bindings ?? []) &&
    (history.bindings ?? []).every((each) => isRecord(each) && isTexts([each.name, each.version])) &&
    Array.isArray(history.schemas) &&
    history.schemas.every(isSchema)
  );
}

function whole(value: unknown, name: string): number {
  if (Number.isSafeInteger(value) && (value as number) > 0) return value as number;
  throw new Error(`${name} must be a whole number above 0, not ${show(value)}.`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
