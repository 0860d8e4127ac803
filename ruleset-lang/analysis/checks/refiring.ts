// Warns of a rule that is sure to fire itself again.

import ts from "#typescript";
import type { Table } from "../../schema/schema.js";
import { refiresItself } from "../../diagnostics/ruleset/rules.js";
import { contains, hasOperator, isIncrement, isNegation, unwrap, wrapped } from "../names/nodes.js";
import type { FieldUse } from "../model/plan.js";
import type { Scope } from "../names/scope.js";

const { SyntaxKind } = ts;

export function checkInsert(table: Table, call: ts.CallExpression, scope: Scope): void {
  const { event, anchor, file } = scope.rule;
  if (table !== anchor?.table || (event !== "on_insert" && event !== "on_change")) return;
  const { parent } = call;
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent;
  scope.rule.afterPaths.push(() => {
    if (alwaysRuns(statement, scope))
      file.report(refiresItself, file.rangeOf(call), `insert into '${table.name}'`);
  });
}

export function checkWrite({ row, field }: FieldUse, target: ts.Node, scope: Scope): void {
  const { event, anchor, triggers, file } = scope.rule;
  if (row !== anchor || (event !== "on_update" && event !== "on_change")) return;
  const write = wrapped(target).parent;
  scope.rule.afterPaths.push(() => {
    const isSame = (node: ts.Expression): boolean => {
      const use = scope.rule.fieldNodes.get(unwrap(node));
      return use?.row === row && use.field === field;
    };
    if (!(triggers?.has(field) ?? true) || !alwaysRuns(write.parent, scope) || !alwaysChanges(write, isSame))
      return;
    file.report(refiresItself, file.rangeOf(write), `write to '${row.table.name}.${field.name}'`);
  });
}

function alwaysRuns(statement: ts.Node, { rule, frame }: Scope): boolean {
  if (!ts.isExpressionStatement(statement) && !ts.isVariableStatement(statement)) return false;
  const isAtTop = ts.isBlock(statement.parent) && ts.isSourceFile(statement.parent.parent);
  return isAtTop && frame.rows.length === 0 && statement.pos < rule.firstExit;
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
