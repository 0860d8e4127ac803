// Two unrelated loops in one sum nest, so each term is added once for every row of the other.

import ts from "#typescript";
import { crossedLoops } from "../../diagnostics/ruleset/row-warnings.js";
import { isMany, type Row } from "../model/plan.js";
import { hasOperator, unwrap } from "../names/nodes.js";
import type { CheckedRule, Head } from "./checked-rule.js";
import { passesThrough } from "./rows.js";

const { SyntaxKind } = ts;

export function checkCrossedLoops(rule: CheckedRule): void {
  for (const head of rule.heads) {
    const loops = head.construct.rows.filter(isMany);
    const sum = loops.length > 1 ? sumOf(head) : undefined;
    if (!sum) continue;
    const loopsOf = (node: ts.Node): Row[] =>
      loops.filter((loop) => rule.pathsIn(node).some(({ row }) => passesThrough(row, loop)));
    // In `line.price += /fee.amount`, each line is meant to get every fee.
    const ofTarget = sum.target ? loopsOf(sum.target) : [];
    for (const term of termsOf(sum.amount)) {
      const own = loopsOf(term).findLast((loop) => !ofTarget.includes(loop));
      const other =
        own &&
        loops.find((loop) => ![...ofTarget, ...loopsOf(term)].includes(loop) && !passesThrough(loop, own));
      if (!other) continue;
      rule.report(crossedLoops, rule.file.rangeOf(term), rule.textOf(term), other.table.name);
      break;
    }
  }
}

function sumOf({
  construct,
  expression,
}: Head): { target?: ts.Expression; amount: ts.Expression } | undefined {
  if (construct.kind === "aggregate") return construct.name === "sum" ? { amount: expression } : undefined;
  if (!ts.isExpressionStatement(expression.parent)) return undefined;
  const adds = hasOperator(expression, SyntaxKind.PlusEqualsToken, SyntaxKind.MinusEqualsToken);
  return adds ? { target: expression.left, amount: expression.right } : undefined;
}

/** The operands of `a + b - c`, unless one is a string, which makes it a concatenation. */
function termsOf(amount: ts.Expression): ts.Expression[] {
  const terms: ts.Expression[] = [];
  let left = unwrap(amount);
  for (; hasOperator(left, SyntaxKind.PlusToken, SyntaxKind.MinusToken); left = left.left)
    terms.push(left.right);
  terms.push(left);
  return terms.some((term) => ts.isStringLiteralLike(term) || ts.isTemplateExpression(term))
    ? []
    : terms.reverse();
}
