// What can be told about derived fields from a whole file.

import { circleInRow, derivedWritten, secondFormula } from "../../diagnostics/ruleset/formulas.js";
import type { Field } from "../../schema/schema.js";
import { isLink, type RulePlan } from "../model/result.js";
import type { FileDraft, RuleDraft } from "../names/draft.js";
import { writeOf } from "../names/nodes.js";

/** The types say so too, but a program can be run without checking them. */
export function reportDerivedWrites({ file, fieldNodes }: RuleDraft): void {
  for (const [node, { row, field }] of fieldNodes) {
    if (field.derived && writeOf(node)) file.report(derivedWritten, file.rangeOf(node), row.table, field);
  }
}

/** Two rulesets of a file may each have a formula for a field, since a database need not have both. */
export function checkFormulas(file: FileDraft, rules: readonly RulePlan[]): void {
  const formulas = new Map<Field, RulePlan>();
  for (const rule of rules) {
    const [field] = rule.triggers ?? [];
    if (rule.event !== "derive" || !field || isLink(field)) continue;
    const first = formulas.get(field);
    if (first) file.report(secondFormula, targetOf(rule), field, targetOf(first));
    else formulas.set(field, rule);
  }
  const reported = new Set<Field>();
  for (const [field, rule] of formulas) {
    const circle = reported.has(field) ? undefined : circleFrom(field, formulas);
    for (const member of circle ?? []) reported.add(member);
    if (circle) file.report(circleInRow, targetOf(rule), circle);
  }
}

function targetOf({ syntax }: RulePlan): { start: number; end: number } {
  return syntax.header!.triggers[0];
}

/** The shortest way in which a field's formula reads that same field of the same row. */
function circleFrom(start: Field, formulas: ReadonlyMap<Field, RulePlan>): Field[] | undefined {
  const ways = new Map([[start, [start]]]);
  for (const [reached, way] of ways) {
    for (const { steps, field } of formulas.get(reached)?.form?.inputs ?? []) {
      if (steps.length > 0 || !field) continue;
      if (field === start) return way;
      if (!ways.has(field)) ways.set(field, [...way, field]);
    }
  }
  return undefined;
}
