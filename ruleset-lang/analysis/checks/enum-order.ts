// An enum reads as a string, which TypeScript's `<` puts in the order of the alphabet.

import ts from "#typescript";
import { enumComparedAsText } from "../../diagnostics/ruleset/value-warnings.js";
import type { Field } from "../../schema/schema.js";
import { isLink } from "../model/result.js";
import { hasOperator, withoutAssertions } from "../names/nodes.js";
import type { CheckedRule } from "./checked-rule.js";

const { SyntaxKind } = ts;
const ORDERINGS = [
  SyntaxKind.LessThanToken,
  SyntaxKind.LessThanEqualsToken,
  SyntaxKind.GreaterThanToken,
  SyntaxKind.GreaterThanEqualsToken,
];

export function checkEnumOrder(rule: CheckedRule): void {
  for (const node of rule.nodes) {
    if (!hasOperator(node, ...ORDERINGS)) continue;
    const field = enumAt(node.left, rule) ?? enumAt(node.right, rule);
    const values = field?.values ?? [];
    const misplaced = values.findIndex((value, i) => i > 0 && value < values[i - 1]);
    if (misplaced > 0)
      rule.report(
        enumComparedAsText,
        rule.file.rangeOf(node),
        field!,
        values[misplaced - 1],
        values[misplaced],
      );
  }
}

function enumAt(expression: ts.Node, rule: CheckedRule): Field | undefined {
  const node = withoutAssertions(expression);
  if (/^(?:min|max)$/.test(rule.draft.aggregateNodes.get(node)?.name ?? ""))
    return enumAt((node as ts.CallExpression).arguments[0], rule);
  const member = rule.memberAt(node);
  return member && !isLink(member) && member.values ? member : undefined;
}
