import ts from "#typescript";
import { strayClause } from "../../diagnostics/ruleset/statements.js";
import { MAX_NESTING } from "../../source-files/limits.js";
import { TooDeep } from "../../syntax/tokenize.js";
import { checkAwait, planExpressions } from "./expressions.js";
import { planDeclaration, planTypes } from "./functions.js";
import { planIf, planSwitch } from "./heads.js";
import { planJump, withTarget } from "./jumps.js";
import { planLoop } from "./loops.js";
import { isAlone } from "../names/nodes.js";
import { type Label, type Scope, withFrame, within, withNames } from "../names/scope.js";
import { planNarrowing } from "./narrowing.js";
import { planValue } from "./values.js";

/** Plans the body of a rule or a function. */
export function planBody(body: ts.Block | ts.ModuleBlock, outer: Scope): void {
  const scope = withNames(outer, (names) => {
    for (const statement of body.statements) names.add(statement).addHoisted(statement);
  });
  planList(body.statements, scope);
  planNarrowing(body, scope);
}

export function planList(statements: readonly ts.Statement[], scope: Scope): void {
  for (const statement of scope.rule.file.clauses.attach(statements)) planStatement(statement, scope);
}

export function nestedScope(scope: Scope, node: ts.Node): Scope {
  if (scope.depth >= MAX_NESTING) throw new TooDeep(scope.rule.file.rangeOf(node));
  return within(scope, scope.frame, scope.names, scope.jumps, scope.depth + 1);
}

/** @param labels those that stand before the statement */
export function planStatement(node: ts.Statement, scope: Scope, labels: readonly Label[] = []): void {
  if (ts.isLabeledStatement(node)) planLabelled(node, scope, labels);
  else if (ts.isIfStatement(node)) planIf(node, scope, labels);
  else if (ts.isSwitchStatement(node)) planSwitch(node, scope, labels);
  else if (ts.isIterationStatement(node, false)) planLoop(node, scope, labels);
  else planSimpleStatement(node, labels.length > 0 ? withTarget(scope, { kind: "block", labels }) : scope);
}

function planSimpleStatement(node: ts.Statement, scope: Scope): void {
  const { rule } = scope;
  if (ts.isExpressionStatement(node) || ts.isThrowStatement(node)) {
    const range = rule.file.rangeOf(node);
    const inner = withFrame(scope, "statement", range);
    planExpressions([node.expression], inner);
    const { rows } = inner.frame;
    if (rows.length > 0)
      rule.constructs.push({ kind: "repeat", ...range, rows, head: range, isAlone: isAlone(node) });
  } else if (ts.isBlock(node)) {
    planList(
      node.statements,
      withNames(scope, (names) => names.addAll(node.statements)),
    );
  } else if (ts.isBreakOrContinueStatement(node)) {
    planJump(node, scope);
  } else if (ts.isTryStatement(node)) {
    planTry(node, scope);
  } else if (ts.isWithStatement(node)) {
    planValue(node.expression, scope);
    planStatement(node.statement, nestedScope(scope, node));
  } else if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
    planTypes(node, scope);
  } else {
    const flags = ts.isVariableStatement(node) ? node.declarationList.flags & ts.NodeFlags.BlockScoped : 0;
    if (flags === ts.NodeFlags.AwaitUsing) checkAwait(node, scope);
    planDeclaration(node, scope);
  }
}

function planTry({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, scope: Scope): void {
  planStatement(tryBlock, scope);
  if (catchClause) {
    const { variableDeclaration: caught, block } = catchClause;
    const inner = caught ? withNames(scope, (names) => names.add(caught)) : scope;
    if (caught) planDeclaration(caught, inner);
    planStatement(block, inner);
  }
  if (finallyBlock) planStatement(finallyBlock, scope);
}

/** To TypeScript's parser, a tag at the start of a statement and a clause with no owner are labels too. */
function planLabelled(node: ts.LabeledStatement, scope: Scope, labels: readonly Label[]): void {
  const { file, constructs } = scope.rule;
  const { statement } = node;
  const name = file.nameOf(node.label);
  const clause = file.clauses.kindOf(node);
  if (clause) {
    const keyword = { start: name.start, end: name.start + clause.length };
    file.report(strayClause, keyword, clause);
    constructs.push({ kind: "replacement", ...keyword, text: ";" });
    return planStatement(statement, scope, labels);
  }
  const first = ts.isExpressionStatement(statement) ? firstName(statement.expression) : undefined;
  const isStep = first && file.vocabulary.isStep(first.text) && !scope.names.find(first.text);
  if (isStep && !file.prefixOf(file.nameOf(first))) {
    file.syntax.dialect.prefixes.set(file.nameOf(first).start, { start: name.start, tag: name });
    return planStatement(statement, scope, labels);
  }
  const label = {
    name: name.text,
    start: name.start,
    end: statement.pos,
    isBroken: false,
    isContinued: false,
  };
  planStatement(statement, labels.length > 0 ? nestedScope(scope, node) : scope, [...labels, label]);
}

/** The name that an expression starts with, if it starts with one. */
function firstName(expression: ts.Node): ts.Identifier | undefined {
  let node: ts.Node | undefined = expression;
  while (node?.pos === expression.pos && !ts.isIdentifier(node))
    node = ts.forEachChild(node, (child) => child);
  return node?.pos === expression.pos && ts.isIdentifier(node) ? node : undefined;
}
