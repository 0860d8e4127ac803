// What the schema says about the value of an expression. There are no types to ask, so this goes by what is written.

import ts from "#typescript";
import { DECIMAL_DIGITS, isInteger } from "../../../runtime/field-types/index.js";
import { isLink } from "../model/result.js";
import { withoutAssertions } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";
import { memberAt } from "../paths/collections.js";

const { SyntaxKind } = ts;
/** An expression this deep is no sum of money, and following it could overflow the stack. */
const MAX_DEPTH = 100;
const KEEPING_METHODS = /^(?:at|filter|slice|toSorted|toReversed)$/;

/** The places that a value has at most, if it is made of decimals and whole numbers alone, and has a decimal. */
export function decimalPlacesOf(expression: ts.Expression, scope: Scope): number | undefined {
  let hasDecimal = false;
  /** `Infinity` where they are not known. */
  const placesOf = (written: ts.Node, depth: number): number => {
    const node = sourceOf(written);
    const inner = (...nodes: readonly ts.Node[]): number[] => nodes.map((each) => placesOf(each, depth + 1));
    if (depth > MAX_DEPTH) return Infinity;
    const aggregate = scope.rule.aggregateNodes.get(node);
    if (aggregate?.name === "count") return 0;
    if (aggregate)
      return /^(?:sum|min|max|collect)$/.test(aggregate.name)
        ? inner((node as ts.CallExpression).arguments[0])[0]
        : Infinity;
    const member = memberAt(node, scope);
    if (member && !isLink(member)) {
      hasDecimal ||= member.type === "decimal";
      return member.places ?? (isInteger(member.type) ? 0 : Infinity);
    }
    if (ts.isNumericLiteral(node))
      return /e/i.test(node.text) ? Infinity : (node.text.split(".")[1]?.length ?? 0);
    if (ts.isPrefixUnaryExpression(node)) return inner(node.operand)[0];
    if (ts.isConditionalExpression(node)) return Math.max(...inner(node.whenTrue, node.whenFalse));
    if (ts.isArrayLiteralExpression(node)) return Math.max(0, ...inner(...node.elements));
    if (ts.isCallExpression(node) && /^Math\.(?:abs|min|max)$/.test(node.expression.getText()))
      return Math.max(0, ...inner(...node.arguments));
    if (!ts.isBinaryExpression(node)) return Infinity;
    const [left, right] = inner(node.left, node.right);
    switch (node.operatorToken.kind) {
      case SyntaxKind.AsteriskToken:
        return left + right;
      case SyntaxKind.PlusToken:
      case SyntaxKind.MinusToken:
      case SyntaxKind.QuestionQuestionToken:
      case SyntaxKind.BarBarToken:
        return Math.max(left, right);
      default:
        return Infinity;
    }
  };
  const places = placesOf(expression, 0);
  return hasDecimal && places <= DECIMAL_DIGITS ? places : undefined;
}

/** The values of the enum that an expression gives one or several of, in their declared order. */
export function enumValuesOf(expression: ts.Node, scope: Scope): readonly string[] | undefined {
  const node = sourceOf(expression);
  const aggregate = scope.rule.aggregateNodes.get(node);
  if (aggregate) return /^(?:min|max|collect)$/.test(aggregate.name) ? aggregate.order : undefined;
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.QuestionQuestionToken) {
    const values = ts.isStringLiteralLike(node.right) ? enumValuesOf(node.left, scope) : undefined;
    return values?.includes((node.right as ts.StringLiteralLike).text) ? values : undefined;
  }
  const member = memberAt(node, scope);
  // An element of an enum that is no array is a letter.
  const isWhole = member && !isLink(member) && (member.array || node === withoutAssertions(expression));
  return isWhole ? member.values : undefined;
}

/** The expression without what only picks among an array's elements. */
function sourceOf(expression: ts.Node): ts.Node {
  for (let node = withoutAssertions(expression); ;) {
    const callee = ts.isCallExpression(node) ? node.expression : undefined;
    if (ts.isElementAccessExpression(node)) node = withoutAssertions(node.expression);
    else if (callee && ts.isPropertyAccessExpression(callee) && KEEPING_METHODS.test(callee.name.text))
      node = withoutAssertions(callee.expression);
    else return node;
  }
}
