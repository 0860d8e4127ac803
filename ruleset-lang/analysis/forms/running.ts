// Decides which aggregates of a form have a running value, and which row owns each.

import ts from "#typescript";
import type { RunningPlan } from "../model/form.js";
import { type Aggregate, isMany, type Row } from "../model/plan.js";
import type { RuleDraft } from "../names/draft.js";
import { contains, unwrap, walk } from "../names/nodes.js";
import { pathOf, type Read } from "./reads.js";

/** The others stay loops, which run again whenever anything that they read has changed. */
export function planRunning(
  expression: ts.Expression,
  reads: readonly Read[],
  rule: RuleDraft,
): RunningPlan[] {
  const plans: RunningPlan[] = [];
  const variables = new Set(
    rule.constructs.flatMap((construct) => ("rows" in construct ? construct.rows : [])),
  );
  walk(expression, (node) => {
    const aggregate = rule.aggregateNodes.get(node);
    const plan =
      aggregate &&
      canRun(aggregate, node) &&
      planOne(aggregate, node as ts.CallExpression, reads, variables, rule);
    if (plan) plans.unshift(plan);
    // The argument of an aggregate within a function may depend on that function's parameters.
    return !ts.isFunctionLike(node);
  });
  return plans;
}

function canRun(aggregate: Aggregate, call: ts.Node): boolean {
  const { name, rows, elements, choice } = aggregate;
  const readsContext = contains(call, (node) => ts.isIdentifier(node) && node.text === "rule_context");
  return name !== "collect" && !elements && !choice && rows.some(isMany) && !readsContext;
}

/** @param variables the rows that some loop or value opens. The others are the anchor, or read in place by `?.` */
function planOne(
  aggregate: Aggregate,
  call: ts.CallExpression,
  all: readonly Read[],
  variables: ReadonlySet<Row>,
  rule: RuleDraft,
): RunningPlan | undefined {
  const isWithin = ({ start }: { start: number }): boolean =>
    aggregate.argument.start <= start && start < aggregate.argument.end;
  const reads = all.filter(isWithin);
  const nested = new Set(
    rule.constructs.flatMap((construct) =>
      "rows" in construct && isWithin(construct) ? construct.rows : [],
    ),
  );
  const isOutsideArgument = (row: Row): boolean =>
    !nested.has(row) && (variables.has(row) || row === rule.anchor);
  const used = new Set(reads.flatMap((read) => pathOf(read, isOutsideArgument).from ?? []));

  const looped = aggregate.rows.filter((row) =>
    ancestry(row).some((each) => isMany(each) && aggregate.rows.includes(each)),
  );
  const needed = [...used, ...looped.flatMap(({ step }) => step?.from ?? [])].filter(
    (row) => !looped.includes(row),
  );
  const owner =
    needed.length > 0
      ? ancestry(needed[0]).find((row) => needed.every((each) => ancestry(each).includes(row)))
      : undefined;
  if (needed.length > 0 && !owner) return undefined;

  const between = [
    ...new Set(needed.flatMap((row) => ancestry(row).slice(0, ancestry(row).indexOf(owner!)).reverse())),
  ];
  const toOwner = owner ? ancestry(owner).filter((row) => aggregate.rows.includes(row)) : [];
  const rows = [...between, ...looped];
  const isCovered = aggregate.rows.every((row) => rows.includes(row) || toOwner.includes(row));
  if (!isCovered || between.some(isMany) || [...rows, ...toOwner].some((row) => row.isOptional))
    return undefined;
  if (owner?.isOptional) return undefined;
  const inputs = reads.map((read) => pathOf(read, (row) => row === owner || rows.includes(row)));
  const argument = rule.fieldNodes.get(unwrap(call.arguments[0]));
  const field = aggregate.name !== "count" && argument?.row === rows.at(-1) ? argument?.field : undefined;
  return { aggregate, owner, rows, inputs, field, used };
}

/** A row, the one that its step starts at, and so on. */
function ancestry(row: Row): Row[] {
  return row.step ? [row, ...ancestry(row.step.from)] : [row];
}
