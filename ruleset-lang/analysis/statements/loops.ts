// TypeScript's own loops.

import ts from "#typescript";
import { checkAwait, planExpressions } from "./expressions.js";
import { planDeclaration } from "./functions.js";
import { withTarget } from "./jumps.js";
import { type Label, type Scope, withFrame, withNames } from "../names/scope.js";
import { nestedScope, planStatement } from "./statements.js";
import { planCondition, planValue } from "./values.js";

export function planLoop(node: ts.IterationStatement, outer: Scope, labels: readonly Label[]): void {
  const { file, constructs } = outer.rule;
  const own = file.extentOf(node);
  // Whatever goes round the loop goes round its labels too, since `continue` needs them on the loop itself.
  const range = { start: labels[0]?.start ?? own.start, end: own.end };
  const { initializer } = node as { initializer?: ts.ForInitializer };
  const declarations = initializer && ts.isVariableDeclarationList(initializer) ? initializer : undefined;
  const target = declarations ? undefined : (initializer as ts.Expression | undefined);
  let scope = declarations ? withNames(outer, (names) => names.add(declarations)) : outer;

  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    if (ts.isForOfStatement(node) && node.awaitModifier) checkAwait(node.awaitModifier, outer);
    // The source is read without the loop's own variables, so `for (const item of item.parts)` works.
    const source = withFrame(outer, "statement", range);
    planExpressions(target ? [target, node.expression] : [node.expression], source);
    const { rows } = source.frame;
    if (rows.length > 0)
      constructs.push({ kind: "repeat", ...range, rows, head: file.rangeOf(node.expression) });
    scope = { ...scope, frame: source.frame };
  } else if (ts.isForStatement(node)) {
    if (target) planValue(target, scope);
    if (node.condition) planCondition(node.condition, range, scope);
    if (node.incrementor) planValue(node.incrementor, scope);
  } else {
    planCondition((node as ts.WhileStatement | ts.DoStatement).expression, range, scope);
  }
  if (declarations) planDeclaration(declarations, scope);

  const exits = { breaks: false, continues: false };
  planStatement(node.statement, withTarget(nestedScope(scope, node), { kind: "loop", labels, exits }));
  if (exits.continues) constructs.push({ kind: "label", ...own, exits });
}
