// A rule that is sure to fire itself again.

import ts from "#typescript";
import { refiresItself } from "../../diagnostics/ruleset/rules.js";
import { contains, hasOperator, isIncrement, isNegation, unwrap, wrapped, writeOf } from "../names/nodes.js";
import type { CheckedRule } from "./checked-rule.js";

const { SyntaxKind } = ts;

export function checkRefiring(rule: CheckedRule): void {
  const { event } = rule.draft;
  if (event === "on_insert" || event === "on_change") checkInserts(rule);
  if (event === "on_update" || event === "on_change") checkWrites(rule);
}

function checkInserts(rule: CheckedRule): void {
  for (const { table, call } of rule.inserts) {
    const { parent } = call;
    const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent;
    if (table === rule.anchor.table && alwaysRuns(statement, call, rule))
      rule.report(refiresItself, rule.file.rangeOf(call), `insert into '${table.name}'`);
  }
}

function checkWrites(rule: CheckedRule): void {
  const { anchor, draft } = rule;
  for (const { row, target, node } of rule.paths) {
    if (row !== anchor || !target || !writeOf(node) || draft.triggers?.has(target) === false) continue;
    const write = wrapped(node).parent;
    const isSame = (other: ts.Expression): boolean => {
      const path = rule.pathAt(unwrap(other));
      return path?.row === row && path.target === target;
    };
    if (alwaysChanges(write, isSame) && alwaysRuns(write.parent, write, rule))
      rule.report(refiresItself, rule.file.rangeOf(write), `write to '${row.table.name}.${target.name}'`);
  }
}

/** Whether a statement is at the top of the rule, before any exit, and `expression` needs no row to run. */
function alwaysRuns(statement: ts.Node, expression: ts.Node, { body, heads }: CheckedRule): boolean {
  if (!ts.isExpressionStatement(statement) && !ts.isVariableStatement(statement)) return false;
  const isEarlierExit = (node: ts.Node): boolean =>
    node.pos <= statement.pos && (ts.isReturnStatement(node) || ts.isThrowStatement(node));
  return (
    statement.parent === body &&
    !heads.some((head) => head.expression === expression) &&
    !contains(body, isEarlierExit)
  );
}

/** Writing a constant, or clamping, settles after one more firing. Counting and toggling never do. */
function alwaysChanges(write: ts.Node, isSame: (node: ts.Expression) => boolean): boolean {
  if (isIncrement(write)) return true;
  if (hasOperator(write, SyntaxKind.PlusEqualsToken, SyntaxKind.MinusEqualsToken)) return isStep(write.right);
  if (!ts.isBinaryExpression(write)) return false;
  const { right, operatorToken } = write as ts.BinaryExpression;
  const value = unwrap(right);
  if (operatorToken.kind === SyntaxKind.AsteriskEqualsToken) return isFactor(value);
  if (operatorToken.kind !== SyntaxKind.EqualsToken) return false;
  if (isNegation(value)) return isSame(value.operand);
  if (!ts.isBinaryExpression(value) || !isSame(value.left)) return false;
  const { kind } = value.operatorToken;
  if (kind === SyntaxKind.AsteriskToken) return isFactor(value.right);
  return (kind === SyntaxKind.PlusToken || kind === SyntaxKind.MinusToken) && isStep(value.right);
}

/** A difference or a choice may come to nothing, as `price - rule_context.old.price` does the second time. */
function isStep(amount: ts.Expression): boolean {
  if (ts.isLiteralExpression(amount)) return !/^(?:0n?)?$/.test(amount.text);
  return !contains(amount, (node) => {
    return (
      hasOperator(node, SyntaxKind.MinusToken) ||
      ts.isConditionalExpression(node) ||
      ts.isCallExpression(node)
    );
  });
}

function isFactor(amount: ts.Expression): boolean {
  return ts.isNumericLiteral(amount) && Number(amount.text) > 1;
}
