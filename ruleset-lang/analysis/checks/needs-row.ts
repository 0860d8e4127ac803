// Whether an expression has anything to do when the row of one of its paths is missing.

import ts from "#typescript";
import { isMany, type Row } from "../model/plan.js";
import { isLink } from "../model/result.js";
import { EQUALITIES, hasOperator, isNegation, isNullish, unwrap, walk } from "../names/nodes.js";
import type { CheckedRule } from "./checked-rule.js";
import { passesThrough } from "./rows.js";

const { SyntaxKind } = ts;

/**
 * The result of an expression that has the same effect as skipping it, if there is one. For the head of an `if`
 * without `else` that is `falsy`, and for what `+=` adds it is `zero`. With `any`, the result is not used.
 */
export type Neutral = "any" | "falsy" | "truthy" | "undefined" | "null" | "zero" | "empty" | "none";

/**
 * Whether skipping `expression` for lack of `row` loses nothing. That is so if, read as plain TypeScript, it would
 * either read a property of the missing row or give the neutral result.
 */
export function needsRow(expression: ts.Expression, row: Row, neutral: Neutral, rule: CheckedRule): boolean {
  const needs = (node: ts.Expression, result: Neutral = "none"): boolean => needsRow(node, row, result, rule);
  const node = unwrap(expression);
  if (isNeutralLiteral(node, neutral)) return true;
  const aggregate = rule.draft.aggregateNodes.get(node);
  if (aggregate) {
    const isNeutralIfEmpty = neutral === (aggregate.name === "every" ? "truthy" : "falsy");
    return isNeutralIfEmpty && aggregate.rows.some((inner) => passesThrough(inner, row));
  }
  if (isNegation(node))
    return needs(node.operand, neutral === "falsy" ? "truthy" : neutral === "truthy" ? "falsy" : "none");
  if (ts.isConditionalExpression(node)) {
    const [first, second] = [needs(node.whenTrue, neutral), needs(node.whenFalse, neutral)];
    // If one branch loses nothing, the condition may as well choose that branch.
    return (first && second) || needs(node.condition, second ? "falsy" : first ? "truthy" : "none");
  }
  if (hasOperator(node, SyntaxKind.AmpersandAmpersandToken)) {
    const operands = operandsOf(node);
    const mayFail = neutral === "any" || neutral === "falsy" || neutral === "undefined";
    if (mayFail) return operands.some((operand) => needs(operand, "falsy"));
    return needs(operands[0]) || operands.every((operand) => needs(operand, neutral));
  }
  if (hasOperator(node, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken)) {
    const operands = operandsOf(node);
    const isOr = node.operatorToken.kind === SyntaxKind.BarBarToken;
    if (neutral === "any") return needs(operands.at(-1)!, neutral);
    if (isOr && neutral === "truthy") return operands.some((operand) => needs(operand, neutral));
    // A path on the left is expected to give way to what follows it.
    return operands.every((operand, i) => needs(operand, i === operands.length - 1 ? neutral : "falsy"));
  }
  if (hasOperator(node, SyntaxKind.CommaToken))
    return operandsOf(node).every((operand) => needs(operand, neutral));
  if (hasOperator(node, ...EQUALITIES) && testsPresence(node, row, rule)) {
    return resultWithoutRow(node) ? neutral === "truthy" : ["falsy", "any"].includes(neutral);
  }
  return someOperandNeedsRow(node, row, rule);
}

function someOperandNeedsRow(root: ts.Expression, row: Row, rule: CheckedRule): boolean {
  let found = false;
  walk(root, (node) => {
    if (found || ts.isFunctionLike(node) || rule.draft.aggregateNodes.has(node)) return false;
    const path = rule.pathAt(node);
    if (path) found = passesThrough(path.row, row);
    else if (node !== root && choosesOperands(node)) found = needsRow(node, row, "none", rule);
    else return true;
    return false;
  });
  return found;
}

function choosesOperands(node: ts.Node): node is ts.Expression {
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = SyntaxKind;
  return (
    ts.isConditionalExpression(node) ||
    hasOperator(node, AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken, ...EQUALITIES)
  );
}

/** The operands of `a || b || c`. A long chain is a deep tree, so this does not recurse. */
function operandsOf(node: ts.BinaryExpression): ts.Expression[] {
  const operands: ts.Expression[] = [];
  let left: ts.Expression = node;
  for (; hasOperator(left, node.operatorToken.kind); left = left.left) operands.push(left.right);
  return [left, ...operands.reverse()];
}

/** Whether a comparison has an answer without the row: it compares the row itself, or its field with nothing. */
function testsPresence({ left, right }: ts.BinaryExpression, row: Row, rule: CheckedRule): boolean {
  return [
    [left, right],
    [right, left],
  ].some(([side, other]) => {
    const isTypeTest = ts.isTypeOfExpression(side) && isUndefinedType(other);
    const path = rule.pathAt(unwrap(isTypeTest ? side.expression : side));
    if (!path || isMany(row) || !passesThrough(path.row, row)) return false;
    if (isTypeTest) return true;
    if (!path.member) return path.row === row;
    // A field that may be null has its own reason to be compared with `null`.
    const mayBeNull = !path.target || isLink(path.target) || path.target.optional;
    return isNullish(other) && !(mayBeNull && unwrap(other).kind === SyntaxKind.NullKeyword);
  });
}

function resultWithoutRow({ left, right, operatorToken }: ts.BinaryExpression): boolean {
  return (
    operatorToken.getText().startsWith("=") ===
    [left, right].some((side) => isNullish(side) || isUndefinedType(side))
  );
}

function isUndefinedType(node: ts.Expression): boolean {
  return ts.isStringLiteralLike(node) && node.text === "undefined";
}

function isNeutralLiteral(node: ts.Expression, neutral: Neutral): boolean {
  const isZero = (ts.isNumericLiteral(node) || ts.isBigIntLiteral(node)) && parseFloat(node.text) === 0;
  const isEmptyString = ts.isStringLiteralLike(node) && node.text === "";
  switch (neutral) {
    case "any":
      return isNullish(node) || ts.isLiteralExpression(node);
    case "falsy":
      return isNullish(node) || isZero || isEmptyString || node.kind === SyntaxKind.FalseKeyword;
    case "truthy":
      return node.kind === SyntaxKind.TrueKeyword;
    case "undefined":
      return isNullish(node) && node.kind !== SyntaxKind.NullKeyword;
    case "null":
      return isNullish(node);
    case "zero":
      return isZero || isEmptyString;
    case "empty":
      return ts.isArrayLiteralExpression(node) && node.elements.length === 0;
    case "none":
      return false;
  }
}
