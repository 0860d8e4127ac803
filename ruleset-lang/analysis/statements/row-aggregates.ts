// `min_by` and `max_by`: the aggregates that give a row.

import ts from "#typescript";
import { type Aggregate, isMany, type Row, ROW_AGGREGATES } from "../model/plan.js";
import { isBuiltIn } from "../names/built-ins.js";
import { FileDraft, RuleDraft } from "../names/draft.js";
import { accessOf, unwrap, wrapped } from "../names/nodes.js";
import { type PathEnd, type Scope, withFrame } from "../names/scope.js";
import { planMember } from "../paths/members.js";
import { planOwnPaths } from "./expressions.js";
import { sortKeyOf } from "./ordering.js";

const decided = new WeakMap<ts.Node, boolean>();

/**
 * A program may have a global function of the same name, which the compiler cannot see. So a call is the aggregate
 * only if it has the aggregate's form: one argument, which gives a value for each of many rows.
 */
export function isRowAggregate(call: ts.CallExpression, scope: Scope): boolean {
  if (call.arguments.length !== 1 || !isBuiltIn(call.expression, ROW_AGGREGATES, scope)) return false;
  if (!decided.has(call)) decided.set(call, hasValueForEachRow(call, scope));
  return decided.get(call)!;
}

/** Plans the argument's paths in drafts that are then thrown away. */
function hasValueForEachRow(call: ts.CallExpression, outer: Scope): boolean {
  const [argument] = call.arguments;
  if (ts.isSpreadElement(argument)) return false;
  const { file, syntax, owners, anchor } = outer.rule;
  const quiet = new FileDraft(file.name, file.text, file.syntax, file.vocabulary, () => undefined, []);
  const rule = Object.assign(new RuleDraft(quiet, syntax, owners), { anchor });
  const scope = withFrame({ ...outer, rule }, "aggregate", file.rangeOf(call), true);
  const { hasMistake } = planOwnPaths([argument], scope).paths;
  const isValue = !scope.frame.rangesOverElements && !rule.rowNodes.has(unwrap(argument));
  return hasMistake || (isValue && scope.frame.rows.some(isMany));
}

/** Finds the row that the call gives: that of the first path which goes over the aggregate's own loops. */
export function planChoice(
  call: ts.CallExpression,
  isGreatest: boolean,
  ends: readonly PathEnd[],
  scope: Scope,
): Aggregate["choice"] {
  const isLooped = (row: Row): boolean =>
    (isMany(row) && scope.frame.rows.includes(row)) || (!!row.step && isLooped(row.step.from));
  let row = ends.find((end) => isLooped(end.row))?.row;
  while (row?.isOptional) row = row.step!.from;
  if (!row) return undefined;
  row.isUsed = true;
  const access = accessOf(wrapped(call));
  if (access && ts.isIdentifier(access.name))
    planMember(row.table, scope.rule.file.nameOf(access.name), access, undefined, scope);
  return { row, key: sortKeyOf(call.arguments[0], isGreatest, scope) };
}
