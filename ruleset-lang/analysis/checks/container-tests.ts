// A to-many link is a container, which is truthy and never null even when it has no rows.

import ts from "#typescript";
import { containerTested } from "../../diagnostics/ruleset/value-warnings.js";
import { isLink } from "../model/result.js";
import { EQUALITIES, hasOperator, isNegation, isNullish, wrapped } from "../names/nodes.js";
import type { CheckedRule } from "./checked-rule.js";

const { SyntaxKind } = ts;

export function checkContainerTests(rule: CheckedRule): void {
  for (const path of rule.paths) {
    const { node, target } = path;
    // After `?.` the container may be missing, which is worth a test.
    if (!target || !isLink(target) || !target.many || ts.isOptionalChain(node)) continue;
    const operand = wrapped(node);
    const { parent } = operand;
    const written = rule.textOf(node);
    const report = (test: ts.Node, comparison: string): void =>
      rule.report(containerTested, rule.file.rangeOf(test), written, `${written}.size ${comparison} 0`);
    if (isNegation(parent)) {
      if (isNegation(parent.parent)) report(parent.parent, ">");
      else report(parent, "===");
    } else if (hasOperator(parent, ...EQUALITIES) && (isNullish(parent.left) || isNullish(parent.right))) {
      report(parent, parent.operatorToken.getText().startsWith("=") ? "===" : ">");
    } else if (isCondition(operand)) {
      report(node, ">");
    }
  }
}

function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (hasOperator(parent, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken))
    return isCondition(wrapped(parent));
  return ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent);
}
