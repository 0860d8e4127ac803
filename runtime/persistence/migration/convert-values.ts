// The values that a field has after a migration.

import { show } from "../../common/show.js";
import { defaultsFor, expectation, fitFor, isWide, typeText, type Value } from "../../field-types/index.js";
import type { FieldDefinition } from "../../tables/definition.js";
import { same } from "../../tables/values.js";
import type { FieldValues } from "../snapshot/snapshot.js";
import { migrationNeeded, type Plan } from "./plan.js";

/** @param fieldsOfRow gives all of the row's old fields */
export type Converter = (old: Value | undefined, rowId: number, fieldsOfRow: () => FieldValues) => Value;

/** Whether a column can stay as it is. */
export function keepsValues(plan: Plan, before: FieldDefinition, field: FieldDefinition): boolean {
  return (
    isWide(before.type) === isWide(field.type) && !plan.narrowed.has(field) && !plan.converted.has(field)
  );
}

/** @param before the field that it continues, if any */
export function converterFor(
  plan: Plan,
  before: FieldDefinition | undefined,
  field: FieldDefinition,
  now: number,
): Converter {
  if (plan.converted.has(field)) return byEntries(plan, field);
  if (!before) return defaultsFor(field, () => now);
  const fit = fitFor(field);
  return plan.narrowed.has(field) ? exactly(plan, before, field) : (old) => fit(old)!;
}

/** It throws unless the new value is exactly the old one. */
function exactly(plan: Plan, before: FieldDefinition, field: FieldDefinition): Converter {
  const [fit, fitBack] = [fitFor(field), fitFor(before)];
  return (old, rowId) => {
    const fitted = fit(isWide(field.type) ? old : withoutBigints(old));
    if (fitted !== undefined && same(fitBack(fitted), old)) return fitted;
    throw migrationNeeded(
      plan.steps,
      `Row ${rowId} has ${before.name} = ${show(old)}, which ${typeText(field)} cannot hold. ${plan.narrowed.get(field)}`,
    );
  };
}

function withoutBigints(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutBigints);
  return typeof value === "bigint" ? Number(value) : value;
}

function byEntries(plan: Plan, field: FieldDefinition): Converter {
  const [fit, conversions] = [fitFor(field), plan.converted.get(field)!];
  return (old, rowId, fieldsOfRow) => {
    const row = Object.freeze({ rowId, ...fieldsOfRow() });
    const subject = (entry: string): string =>
      `For row ${rowId}${old === undefined ? "" : `, which has ${show(old)}`}, migrate.convert["${entry}"]`;
    let value: unknown = old;
    for (const { entry, convert } of conversions) {
      try {
        value = convert(value, row);
      } catch (cause) {
        throw migrationNeeded(plan.steps, `${subject(entry)} threw ${String(cause)}`, { cause });
      }
    }
    const fitted = fit(value);
    if (fitted !== undefined) return fitted;
    throw migrationNeeded(
      plan.steps,
      `${subject(conversions.at(-1)!.entry)} gave ${show(value)}, but ${field.name} takes ${expectation(field)}.`,
    );
  };
}

/** A new identity field numbers the rows that are there. */
export function numberRows(plan: Plan, field: FieldDefinition, count: number): Value[] {
  const fit = fitFor(field);
  if (fit(count) !== undefined) return Array.from({ length: count }, (_, at) => fit(at + 1)!);
  const advice = `${field.name}, of type ${field.type}, cannot number ${count} rows. Give it a wider type.`;
  throw migrationNeeded(plan.steps, advice);
}
