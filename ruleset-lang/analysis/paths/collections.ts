// Arrays and containers, and what is done with them. Analysis has no types, so it goes by what is written.

import ts from "#typescript";
import type { Field, Link } from "../../schema/schema.js";
import { words } from "../../syntax/token.js";
import { isLink } from "../model/result.js";
import { callOf, hasOperator, withoutAssertions, wrapped, writeOf } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";

/** The methods that give an array or a container, whatever they are called on. */
const COLLECTION_METHODS = words("where filter split");
/** The methods that give another array or container when they are called on one. */
const DERIVING_METHODS = words(
  "map flatMap slice concat sort reverse toSorted toReversed toSpliced with keys values orderBy take skip toArray",
);

/** The field or link that a path ends in, or that dots lead to from there, as in `line.part?.cents`. */
export function memberAt(expression: ts.Node, scope: Scope): Field | Link | undefined {
  const { memberNodes, rowNodes, aggregateNodes, file } = scope.rule;
  const node = withoutAssertions(expression);
  if (memberNodes.has(node) || !ts.isPropertyAccessExpression(node)) return memberNodes.get(node);
  const holder = withoutAssertions(node.expression);
  const link = memberAt(holder, scope);
  const row = rowNodes.get(holder) ?? aggregateNodes.get(holder)?.choice?.row;
  const table = row?.table ?? (link && isLink(link) && !link.many ? link.to : undefined);
  return table && file.vocabulary.member(table, node.name.text);
}

export function isCollection(expression: ts.Node, scope: Scope): boolean {
  const node = withoutAssertions(expression);
  const any = (...operands: ts.Node[]): boolean => operands.some((operand) => isCollection(operand, scope));
  if (ts.isArrayLiteralExpression(node)) return true;
  if (ts.isConditionalExpression(node)) return any(node.whenTrue, node.whenFalse);
  if (hasOperator(node, ts.SyntaxKind.QuestionQuestionToken)) return any(node.left, node.right);
  if (ts.isNewExpression(node)) return isGlobal(node.expression, "Set", scope);
  if (!ts.isCallExpression(node)) {
    const member = memberAt(node, scope);
    return member !== undefined && (isLink(member) ? member.many : member.array);
  }
  const callee = node.expression;
  if (!ts.isPropertyAccessExpression(callee)) return isGlobal(callee, "collect", scope);
  const method = callee.name.text;
  if (COLLECTION_METHODS.has(method) || (method === "from" && isGlobal(callee.expression, "Array", scope)))
    return true;
  return DERIVING_METHODS.has(method) && any(callee.expression);
}

/** The name of the method that an expression ends by calling. */
export function lastMethodOf(expression: ts.Node): string | undefined {
  const node = withoutAssertions(expression);
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall ? node.expression.name.text : undefined;
}

function isGlobal(node: ts.Node, name: string, { names }: Scope): boolean {
  return ts.isIdentifier(node) && node.text === name && !names.find(name);
}

export function isElementWritten(node: ts.Node): boolean {
  const array = wrapped(node);
  const { parent } = array;
  return ts.isElementAccessExpression(parent) && parent.expression === array && writeOf(parent) !== undefined;
}

/** Whether all that is done with an array is to read an element, a slice or its length. */
export function isPeekedAt(node: ts.Node): boolean {
  const array = wrapped(node);
  const { parent } = array;
  const isAccess = ts.isElementAccessExpression(parent) || ts.isPropertyAccessExpression(parent);
  if (!isAccess || parent.expression !== array || writeOf(parent)) return false;
  const use = wrapped(parent);
  if (ts.isDeleteExpression(use.parent)) return false;
  if (ts.isElementAccessExpression(parent)) return !callOf(use);
  return callOf(use) ? /^(?:at|slice)$/.test(parent.name.text) : parent.name.text === "length";
}
