// A `float` field rounds what it stores to 32 bits, whereas a literal has 64.

import ts from "#typescript";
import { inexactFloat } from "../../diagnostics/ruleset/value-warnings.js";
import type { Field } from "../../schema/schema.js";
import { isLink } from "../model/result.js";
import { EQUALITIES, hasOperator, unwrap } from "../names/nodes.js";
import type { CheckedRule } from "./checked-rule.js";
import { constantValueOf } from "./constants.js";

const { SyntaxKind } = ts;
type Comparison = (a: number, b: number) => boolean;
const equals: Comparison = (a, b) => a === b;
const COMPARISONS = new Map<ts.SyntaxKind, Comparison>([
  ...EQUALITIES.map((kind) => [kind, equals] as const),
  [SyntaxKind.LessThanToken, (a, b) => a < b],
  [SyntaxKind.LessThanEqualsToken, (a, b) => a <= b],
  [SyntaxKind.GreaterThanToken, (a, b) => a > b],
  [SyntaxKind.GreaterThanEqualsToken, (a, b) => a >= b],
]);

export function checkFloatLiterals(rule: CheckedRule): void {
  for (const node of rule.nodes) {
    const compare = ts.isBinaryExpression(node) && COMPARISONS.get(node.operatorToken.kind);
    if (compare) {
      check(floatAt(node.left, rule), node.right, compare, rule);
      check(floatAt(node.right, rule), node.left, (a, b) => compare(b, a), rule);
    } else if (ts.isCaseClause(node)) {
      check(floatAt(node.parent.parent.expression, rule), node.expression, equals, rule);
    } else if (
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      node.arguments[0]
    ) {
      const { expression: array, name } = node.expression;
      if (/^(?:includes|indexOf|lastIndexOf)$/.test(name.text))
        check(floatAt(array, rule), node.arguments[0], equals, rule);
    }
  }
}

/** Warns if the comparison gives the wrong answer for a field in which this very number was stored. */
function check(field: Field | undefined, other: ts.Expression, compare: Comparison, rule: CheckedRule): void {
  const value = field && numberOf(other);
  if (value === undefined || compare(Math.fround(value), value) === compare(value, value)) return;
  rule.report(inexactFloat, rule.file.rangeOf(other), field!, rule.textOf(other), Math.fround(value));
}

/** The `float` field whose value, or one of whose values, an expression gives unchanged. */
function floatAt(expression: ts.Expression, rule: CheckedRule): Field | undefined {
  const node = unwrap(expression);
  if (ts.isNonNullExpression(node) || ts.isElementAccessExpression(node))
    return floatAt(node.expression, rule);
  if (hasOperator(node, SyntaxKind.QuestionQuestionToken)) return floatAt(node.left, rule);
  if (/^(?:min|max)$/.test(rule.draft.aggregateNodes.get(node)?.name ?? ""))
    return floatAt((node as ts.CallExpression).arguments[0], rule);
  const member = rule.memberAt(node);
  return member && !isLink(member) && member.type === "float" ? member : undefined;
}

/** The value of a numeric literal, or of a `const` that is one. */
function numberOf(expression: ts.Expression): number | undefined {
  const node = unwrap(expression);
  const written = ts.isIdentifier(node) ? constantValueOf(node) : node;
  const isNegative =
    written && ts.isPrefixUnaryExpression(written) && written.operator === SyntaxKind.MinusToken;
  const literal = isNegative ? written.operand : written;
  return literal && ts.isNumericLiteral(literal) ? Number(literal.text) * (isNegative ? -1 : 1) : undefined;
}
