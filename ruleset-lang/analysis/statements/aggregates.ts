import ts from "#typescript";
import { badAggregate } from "../../diagnostics/ruleset/statements.js";
import { planExpressions } from "./expressions.js";
import {
  ARITHMETIC,
  COMPARISONS,
  hasOperator,
  followsOpenStatement,
  isNegation,
  unwrap,
} from "../names/nodes.js";
import { type Aggregate, AGGREGATES, isMany, ROW_AGGREGATES } from "../model/plan.js";
import { decimalPlacesOf, enumValuesOf } from "./field-values.js";
import { isBigInt } from "./big-integers.js";
import { type Scope, withFrame } from "../names/scope.js";
import { lastMethodOf, memberAt } from "../paths/collections.js";
import { planSeek } from "../paths/seek.js";
import { isNumeric } from "../names/triggers.js";
import { isRowAggregate, planChoice } from "./row-aggregates.js";
import { suspensionOf } from "./values.js";
import { isManyToMany } from "../../schema/schema.js";

const { SyntaxKind } = ts;
const LOGICAL = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken];

/** The aggregate that a node calls. A field may have its name, since no field can be called. */
export function aggregateName(node: ts.Node, scope: Scope): Aggregate["name"] | undefined {
  const { rule, names } = scope;
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const { text } = node.expression;
  if (isRowAggregate(node, scope)) return ROW_AGGREGATES.find((known) => known === text);
  const name = AGGREGATES.find((known) => known === text);
  return name && !names.find(text) && !rule.file.prefixOf(rule.file.nameOf(node.expression))
    ? name
    : undefined;
}

export function planAggregate(call: ts.CallExpression, outer: Scope): void {
  const { rule } = outer;
  const { file } = rule;
  const name = aggregateName(call, outer)!;
  const range = file.rangeOf(call);
  const scope = withFrame(outer, "aggregate", range, true);
  const known = rule.constructs.length;
  const [argument] = call.arguments;
  const paths = argument && planExpressions(call.arguments, scope);
  const hasPath = rule.constructs.slice(known).some(({ kind }) => kind === "path" || kind === "mistake");
  if (call.arguments.length !== 1 || ts.isSpreadElement(argument) || !hasPath) {
    const texts = call.arguments.map((each) => file.textOf(file.rangeOf(each)));
    const areBigInts = call.arguments.some((each) => isBigInt(each, scope));
    file.report(badAggregate, file.rangeOf(call.expression), name, { texts, areBigInts, end: call.end });
    rule.constructs.push({ kind: "mistake", ...range });
    return;
  }

  const givesRow = name === "min_by" || name === "max_by";
  const choice = givesRow ? planChoice(call, name === "max_by", paths.ends, scope) : undefined;
  if (givesRow && !choice) {
    if (!paths.hasMistake) file.report(badAggregate, file.rangeOf(call.expression), name);
    rule.constructs.push({ kind: "mistake", ...range });
    return;
  }

  const shape = scope.frame.rangesOverElements ? "other" : shapeOf(unwrap(argument), scope);
  const aggregate: Aggregate = {
    kind: "aggregate",
    ...range,
    name,
    choice,
    rows: scope.frame.rows,
    argument: file.rangeOf(argument),
    shape,
    elements: shape === "other" && !choice ? elementsOf(name, argument, scope) : undefined,
    isBigInt: isBigInt(argument, scope),
    places: decimalPlacesOf(argument, scope),
    order: enumValuesOf(argument, scope),
    whole: wholeOf(name, shape, unwrap(argument), scope),
    suspends: suspensionOf(argument),
    needsSemicolon: followsOpenStatement(call, file.text),
  };
  rule.constructs.push(aggregate);
  rule.aggregateNodes.set(call, aggregate);
  if (name === "some" || name === "count") planSeek(argument, scope.frame.rows, scope.frame.rows, scope);
}

function wholeOf(
  name: Aggregate["name"],
  shape: Aggregate["shape"],
  argument: ts.Node,
  { rule, frame }: Scope,
): Aggregate["whole"] {
  const [row] = frame.rows;
  if (frame.rows.length !== 1 || !isMany(row) || row.step?.from.isOptional) return undefined;
  if (name === "count" && shape === "presence") return {};
  if (row.step && isManyToMany(row.step.link)) return undefined;
  const use = name === "sum" && shape === "number" ? rule.fieldNodes.get(argument) : undefined;
  return use?.row === row && !use.field.type.endsWith("64") && use.field.type !== "decimal"
    ? { field: use.field }
    : undefined;
}

function elementsOf(name: Aggregate["name"], argument: ts.Expression, scope: Scope): Aggregate["elements"] {
  const { rangesOverElements, rows } = scope.frame;
  const method = lastMethodOf(argument);
  if (rangesOverElements) return method === "filter" || method === "where" ? "filtered" : "all";
  // Over many rows, what a function returns is one value for each. A match is an array, but is meant as a test.
  if (name === "collect" || rows.some(isMany) || method === "match" || method === "exec") return undefined;
  const isScalar = memberAt(argument, scope) !== undefined || hasOperator(unwrap(argument), ...ARITHMETIC);
  return isScalar ? undefined : "maybe";
}

function shapeOf(argument: ts.Expression, { rule }: Scope): Aggregate["shape"] {
  const row = rule.rowNodes.get(argument);
  if (row) return row.isOptional ? "other" : "presence";
  const field = ts.isOptionalChain(argument) ? undefined : rule.fieldNodes.get(argument)?.field;
  if (field && isNumeric(field) && !field.optional) return "number";
  const isFlag = field?.type === "bool" && !field.array;
  if (isFlag || isNegation(argument) || hasOperator(argument, ...COMPARISONS, ...LOGICAL)) return "condition";
  return field ? "field" : "other";
}
