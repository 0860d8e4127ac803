// Mistakes that come from taking a path's row for a variable that may be null.

import ts from "#typescript";
import { nullTest, rowAssigned } from "../../diagnostics/ruleset/paths.js";
import { rangeOfChain } from "./chain.js";
import { EQUALITIES, hasOperator, isNegation, isNullish, wrapped, writeOf } from "../names/nodes.js";
import type { Row } from "../model/plan.js";
import type { Scope } from "../names/scope.js";
import type { WrittenPath } from "./steps.js";

const { SyntaxKind } = ts;

/** Checks a path that ends in its row, with no field after it. */
export function checkRowUse({ parts, tag, steps }: WrittenPath, row: Row, scope: Scope): void {
  const { file } = scope.rule;
  const { node } = parts.at(-1)!;
  const isPath = !tag || steps.length > 1;
  const diagnostic = writeOf(node)
    ? rowAssigned
    : isPath && !row.isOptional && isTested(node, scope)
      ? nullTest
      : undefined;
  if (!diagnostic) return;
  const at = rangeOfChain(parts);
  const { step } = row;
  const property =
    isPath && step && !step.link.many && !step.link.hidden
      ? `${step.from.name}.${step.link.name}`
      : undefined;
  file.report(diagnostic, at, file.textOf(at), property);
}

function isTested(row: ts.Node, { rule }: Scope): boolean {
  const node = wrapped(row);
  const { parent } = node;
  if (isNegation(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (hasOperator(parent, ...EQUALITIES)) return isNullish(parent.left === node ? parent.right : parent.left);
  if (hasOperator(parent, SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken))
    return parent.left === node;

  // `if (owner) a();` does what it seems to. Only an `else` would wait in vain for the missing row.
  let condition = node;
  while (hasOperator(condition.parent, SyntaxKind.AmpersandAmpersandToken))
    condition = wrapped(condition.parent);
  const statement = condition.parent;
  return (
    ts.isIfStatement(statement) &&
    !rule.file.clauses.isPathLoop(statement) &&
    !!rule.file.clauses.elseOf(statement)
  );
}
