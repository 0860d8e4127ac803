import ts from "#typescript";
import type { Range } from "../../syntax/tree.js";
import { planExpressions } from "./expressions.js";
import { contains, hasOperator, isInList } from "../names/nodes.js";
import type { Suspension, Value } from "../model/plan.js";
import { type Scope, withFrame } from "../names/scope.js";

/** Plans an expression that must give one value: an initialiser, a returned value, a short arrow body. */
export function planValue(expression: ts.Expression, outer: Scope, becomesArrowBody = false): void {
  const { file, constructs } = outer.rule;
  const range = file.rangeOf(expression);
  const { parent } = expression;
  const isArrowBody = ts.isArrowFunction(parent) && parent.body === expression;
  const scope = withFrame(outer, "value", range, isArrowBody);
  planExpressions([expression], scope);
  const { rows } = scope.frame;
  if (rows.length === 0) return;
  const statement = statementLedBy(expression);
  const room: Value["room"] = statement ? "statement" : isArrowBody || becomesArrowBody ? "arrow" : "none";
  constructs.push({
    kind: "value",
    ...(statement ? file.rangeOf(statement) : range),
    rows,
    expression: range,
    room,
    isSequence: hasOperator(expression, ts.SyntaxKind.CommaToken),
    suspends: suspensionOf(expression),
  });
}

/** The statement in which `expression` is the first thing to run, if others can be put above it. */
function statementLedBy({ parent }: ts.Expression): ts.Statement | undefined {
  const isFirst =
    ts.isVariableDeclaration(parent) &&
    ts.isVariableDeclarationList(parent.parent) &&
    parent.parent.declarations[0] === parent;
  const statement = isFirst ? parent.parent.parent : parent;
  const leads = isFirst ? ts.isVariableStatement(statement) : ts.isReturnStatement(statement);
  return leads && isInList(statement as ts.Statement) ? (statement as ts.Statement) : undefined;
}

/** Plans the condition of a `while`, `do` or three-part `for`, which takes up `loop` with its labels. */
export function planCondition(expression: ts.Expression, loop: Range, outer: Scope): void {
  const { file, constructs } = outer.rule;
  const range = file.rangeOf(expression);
  const scope = withFrame(outer, "condition", range);
  planExpressions([expression], scope);
  const { rows } = scope.frame;
  if (rows.length > 0) constructs.push({ kind: "condition", ...loop, rows, expression: range });
}

export function suspensionOf(expression: ts.Expression): Suspension {
  const yields = contains(expression, ts.isYieldExpression);
  return {
    awaits: contains(expression, ts.isAwaitExpression),
    yields,
    usesThis: yields && /\bthis\b/.test(expression.getText()),
  };
}
