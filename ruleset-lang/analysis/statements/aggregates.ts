import ts from "#typescript";
import type { Field, Link } from "../../schema/schema.js";
import { badAggregate } from "../../diagnostics/ruleset/statements.js";
import { planExpressions } from "./expressions.js";
import { EQUALITIES, hasOperator, isInList, isNegation, unwrap } from "../names/nodes.js";
import { type Aggregate, AGGREGATES, isMany } from "../model/plan.js";
import { isLink } from "../model/result.js";
import { type Scope, withFrame } from "../names/scope.js";
import { planSeek } from "../paths/seek.js";
import { isNumeric } from "../names/triggers.js";
import { suspensionOf } from "./values.js";

const { SyntaxKind } = ts;
const LOGICAL = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken];
const COMPARISONS = [
  ...EQUALITIES,
  ...[SyntaxKind.LessThanToken, SyntaxKind.LessThanEqualsToken],
  ...[SyntaxKind.GreaterThanToken, SyntaxKind.GreaterThanEqualsToken],
];

/** The aggregate that a node calls. A field may have its name, since no field can be called. */
export function aggregateName(node: ts.Node, { rule, names }: Scope): Aggregate["name"] | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const { text } = node.expression;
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
  if (argument) planExpressions(call.arguments, scope);
  const hasPath = rule.constructs.slice(known).some(({ kind }) => kind === "path" || kind === "mistake");
  if (call.arguments.length !== 1 || ts.isSpreadElement(argument) || !hasPath) {
    file.report(badAggregate, file.rangeOf(call.expression), name);
    rule.constructs.push({ kind: "mistake", ...range });
    return;
  }

  const shape = shapeOf(unwrap(argument), scope);
  const aggregate: Aggregate = {
    kind: "aggregate",
    ...range,
    name,
    rows: scope.frame.rows,
    argument: file.rangeOf(argument),
    shape,
    isBigInt: isBigInt(argument, scope),
    whole: wholeOf(name, shape, unwrap(argument), scope),
    suspends: suspensionOf(argument),
    needsSemicolon: followsOpenStatement(call, scope),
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
  if (frame.rows.length !== 1 || !isMany(row)) return undefined;
  if (name === "count" && shape === "presence") return {};
  const use = name === "sum" && shape === "number" ? rule.fieldNodes.get(argument) : undefined;
  return use?.row === row && !use.field.type.endsWith("64") ? { field: use.field } : undefined;
}

function shapeOf(argument: ts.Expression, { rule }: Scope): Aggregate["shape"] {
  if (rule.rowNodes.has(argument)) return "presence";
  const field = rule.fieldNodes.get(argument)?.field;
  if (field && isNumeric(field) && !field.optional) return "number";
  const isFlag = field?.type === "bool" && !field.array;
  if (isFlag || isNegation(argument) || hasOperator(argument, ...COMPARISONS, ...LOGICAL)) return "condition";
  return field ? "field" : "other";
}

/** A sum over no rows is `0n` or `0`, and there are no types to ask. So this goes by what is written. */
function isBigInt(argument: ts.Expression, scope: Scope): boolean {
  const { rule, names } = scope;
  const isDeclaredSo = (node: ts.Node): boolean => {
    const declaration = ts.isIdentifier(node) ? names.find(node.text)?.parent : undefined;
    const { type, initializer } = (declaration ?? {}) as { type?: ts.Node; initializer?: ts.Node };
    return type?.kind === SyntaxKind.BigIntKeyword || initializer?.kind === SyntaxKind.BigIntLiteral;
  };
  const pending: ts.Node[] = [argument];
  for (let node; (node = pending.pop());) {
    const inner = rule.aggregateNodes.get(node);
    if (inner ? inner.isBigInt && /^(?:sum|min|max)$/.test(inner.name) : isDeclaredSo(node)) return true;
    if (ts.isBigIntLiteral(node) || isWideField(node, scope)) return true;
    if (ts.isAsExpression(node) && node.type.kind === SyntaxKind.BigIntKeyword) return true;
    if (ts.isCallExpression(node)) {
      const callee = node.expression;
      if (isDeclaredSo(callee) || (ts.isIdentifier(callee) && callee.text === "BigInt")) return true;
      if (ts.isPropertyAccessExpression(callee) && callee.name.text === "at") pending.push(callee.expression);
    } else {
      pending.push(...operandsOf(node));
    }
  }
  return false;
}

/** The field of a path, or one that dots lead to from a path's row, as in `line.part?.cents`. */
function isWideField(node: ts.Node, { rule }: Scope): boolean {
  const memberAt = (at: ts.Node): Field | Link | undefined => {
    if (ts.isNonNullExpression(at) || ts.isParenthesizedExpression(at)) return memberAt(at.expression);
    if (!ts.isPropertyAccessExpression(at)) return undefined;
    const before = rule.rowNodes.get(at.expression) ?? memberAt(at.expression);
    const table = before && ("table" in before ? before.table : isLink(before) ? before.to : undefined);
    return table && rule.file.vocabulary.member(table, at.name.text);
  };
  const member = rule.fieldNodes.get(node)?.field ?? memberAt(node);
  return member !== undefined && !isLink(member) && member.type.endsWith("64");
}

/** The operands whose type an expression takes on. */
function operandsOf(node: ts.Node): ts.Node[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === SyntaxKind.ExclamationToken ? [] : [node.operand];
  if (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isElementAccessExpression(node)
  ) {
    return [node.expression];
  }
  if (!ts.isBinaryExpression(node)) return [];
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === SyntaxKind.CommaToken) return [right];
  return COMPARISONS.includes(operatorToken.kind) ? [] : [left, right];
}

/** The loops start with a parenthesis, which would call what the line above ends in. */
function followsOpenStatement(call: ts.Node, { rule }: Scope): boolean {
  let node = call;
  while (node.parent.pos === call.pos && !ts.isExpressionStatement(node)) node = node.parent;
  return ts.isExpressionStatement(node) && isInList(node) && !/[;{]/.test(rule.file.text[node.pos - 1]);
}
