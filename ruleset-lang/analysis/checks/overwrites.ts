// An assignment that repeats for many rows but has one target keeps only the value of the last row.

import ts from "#typescript";
import { lastRowWins } from "../../diagnostics/ruleset/row-warnings.js";
import { isMany, type Row } from "../model/plan.js";
import { contains, hasOperator, unwrap } from "../names/nodes.js";
import type { CheckedRule } from "./checked-rule.js";
import { isSameRow, passesThrough } from "./rows.js";

export function checkOverwrites(rule: CheckedRule): void {
  for (const { construct, expression } of rule.heads) {
    const row = construct.kind === "repeat" ? construct.rows.findLast(isMany) : undefined;
    if (!row) continue;
    const statement = expression.parent;
    if (ts.isIfStatement(statement)) checkBranches(statement, row, rule);
    // A scan is the way to read a table that has a single row, such as one of settings.
    else if (!row.isScan) checkStatement(statement, row, rule);
  }
}

/** `total = line.price` */
function checkStatement(statement: ts.Node, row: Row, rule: CheckedRule): void {
  const target = overwrittenBy(statement, row, rule);
  if (!target) return;
  const source = rule.pathsIn(statement).find((path) => passesThrough(path.row, row));
  if (source)
    rule.report(lastRowWins, source, rule.textOf(target), row.table.name, { path: rule.file.textOf(source) });
}

/** `if (line.price > 9) found = true; else found = false;` */
function checkBranches(statement: ts.IfStatement, row: Row, rule: CheckedRule): void {
  const branches = [statement.thenStatement, rule.file.clauses.elseOf(statement)];
  const [first, second] = branches.map((branch) => {
    const only =
      branch && ts.isBlock(branch) && branch.statements.length === 1 ? branch.statements[0] : branch;
    return only && overwrittenBy(only, row, rule);
  });
  if (!first || !second || !isSamePlace(first, second, rule)) return;
  const condition = rule.textOf(statement.expression);
  rule.report(lastRowWins, rule.file.rangeOf(statement.expression), rule.textOf(first), row.table.name, {
    condition,
  });
}

/** What a statement assigns to, if that is the same place for each `row` and its old value is not used. */
function overwrittenBy(statement: ts.Node, row: Row, rule: CheckedRule): ts.Expression | undefined {
  const node = ts.isExpressionStatement(statement) ? unwrap(statement.expression) : statement;
  if (ts.isCallExpression(node)) return updatedBy(node, row, rule);
  if (!hasOperator(node, ts.SyntaxKind.EqualsToken)) return undefined;
  const { left, right } = node;
  // An index may differ on each pass, as in `prices[i++]`.
  if (contains(left, ts.isElementAccessExpression)) return undefined;
  if (rule.pathsIn(left).some((path) => passesThrough(path.row, row))) return undefined;
  return contains(right, (part) => isSamePlace(part, left, rule)) ? undefined : left;
}

/** The row in `cart.update({ total: line.price })`, unless the values are read from that row too. */
function updatedBy(call: ts.CallExpression, row: Row, rule: CheckedRule): ts.Expression | undefined {
  const [callee, ...values] = rule.pathsIn(call);
  if (callee?.node !== call.expression || callee.member?.text !== "update" || passesThrough(callee.row, row))
    return undefined;
  return values.some((value) => isSameRow(value.row, callee.row))
    ? undefined
    : (callee.node as ts.PropertyAccessExpression).expression;
}

function isSamePlace(a: ts.Node, b: ts.Node, rule: CheckedRule): boolean {
  const [first, second] = [rule.pathAt(a), rule.pathAt(b)];
  if (first && second) return first.target === second.target && isSameRow(first.row, second.row);
  return a.kind === b.kind && a.getText() === b.getText();
}
