// Questions about TypeScript's tree.

import ts from "#typescript";

const { SyntaxKind } = ts;

/** The expression within any parentheses. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(node)) node = node.expression;
  return node;
}

/** The expression within any parentheses, `!`, `as` and `satisfies`, none of which change its value. */
export function withoutAssertions(node: ts.Node): ts.Node {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  ) {
    node = node.expression;
  }
  return node;
}

/** The expression with any parentheses and `!` that are round it. */
export function wrapped(node: ts.Node): ts.Node {
  while (ts.isParenthesizedExpression(node.parent) || ts.isNonNullExpression(node.parent)) node = node.parent;
  return node;
}

/** The call of which `node` is the function. */
export function callOf(node: ts.Node): ts.CallExpression | undefined {
  const { parent } = node;
  return ts.isCallExpression(parent) && parent.expression === node ? parent : undefined;
}

/** The `node.name` or `node?.name` that reads a property of `node`. */
export function accessOf(node: ts.Node): ts.PropertyAccessExpression | undefined {
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) && parent.expression === node ? parent : undefined;
}

/** Whether `?.name` or `?.[key]` follows `node`. */
export function isBeforeQuestionDot(node: ts.Node): boolean {
  const object = wrapped(node);
  const { parent } = object;
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return isAccess && parent.expression === object && parent.questionDotToken !== undefined;
}

/** `connect`, `disconnect` or `clear`, if one of them is called on `node` after a plain dot. */
export function linkMethodOf(node: ts.Node): string | undefined {
  const access = accessOf(node);
  if (!access || access.questionDotToken || !callOf(access)) return undefined;
  return /^(?:connect|disconnect|clear)$/.test(access.name.text) ? access.name.text : undefined;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

export function isIncrement(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken;
}

export function hasOperator(node: ts.Node, ...kinds: ts.SyntaxKind[]): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && kinds.includes(node.operatorToken.kind);
}

export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken;
}

/** Whether an operand is written as `null` or `undefined`. */
export function isNullish(operand: ts.Expression): boolean {
  const node = unwrap(operand);
  return (
    node.kind === SyntaxKind.NullKeyword ||
    ts.isVoidExpression(node) ||
    (ts.isIdentifier(node) && node.text === "undefined")
  );
}

export const EQUALITIES = [
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
];

export const COMPARISONS = [
  ...EQUALITIES,
  ...[SyntaxKind.LessThanToken, SyntaxKind.LessThanEqualsToken],
  ...[SyntaxKind.GreaterThanToken, SyntaxKind.GreaterThanEqualsToken],
];

export const ARITHMETIC = [
  SyntaxKind.PlusToken,
  SyntaxKind.MinusToken,
  SyntaxKind.AsteriskToken,
  SyntaxKind.SlashToken,
  SyntaxKind.PercentToken,
];

/** Whether `node` is written to: `set` if it is only written, `update` if it is read as well. */
export function writeOf(node: ts.Node): "set" | "update" | undefined {
  const target = wrapped(node);
  const { parent } = target;
  if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) return writeOf(parent);
  if (isIncrement(parent)) return "update";
  if (isAssignment(parent)) {
    if (parent.left !== target) return undefined;
    return parent.operatorToken.kind === SyntaxKind.EqualsToken ? "set" : "update";
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    return parent.initializer === target ? "set" : undefined;
  }
  // It may be a part of a pattern that is assigned to.
  if (ts.isArrayLiteralExpression(parent)) return writeOf(parent);
  const isPart =
    (ts.isPropertyAssignment(parent) && parent.initializer === target) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === target) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent));
  return isPart ? writeOf(parent.parent) : undefined;
}

/** The key that `node` is as well, in `{ node }`. */
export function shorthandOf(node: ts.Node): string | undefined {
  const { parent } = node;
  return ts.isShorthandPropertyAssignment(parent) && parent.name === node ? parent.name.text : undefined;
}

export function isAlone({ parent }: ts.Statement): boolean {
  return ts.isBlock(parent) && parent.statements.length === 1;
}

/** Whether more statements can be put beside this one without braces. */
export function isInList({ parent }: ts.Statement): boolean {
  return ts.isBlock(parent) || ts.isCaseClause(parent) || ts.isDefaultClause(parent);
}

/** Whether `first` starts a statement after one with no semicolon, so that a `(` in its place would be a call. */
export function followsOpenStatement(first: ts.Node, text: string): boolean {
  let node = first;
  while (node.parent.pos === first.pos && !ts.isExpressionStatement(node)) node = node.parent;
  return ts.isExpressionStatement(node) && isInList(node) && !/[;{]/.test(text[node.pos - 1]);
}

/**
 * Visits `root` and what is within it in the order of the text, entering a node if `enter` says so.
 * It does not recurse, since a long sum or chain of calls is a deep tree.
 */
export function walk(root: ts.Node, enter: (node: ts.Node) => boolean): void {
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node; (node = pending.pop());) {
    if (!enter(node)) continue;
    ts.forEachChild(node, collect);
    while (children.length > 0) pending.push(children.pop()!);
  }
}

/** Whether `test` holds for `root` or something within it, outside inner functions. */
export function contains(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)) && !ts.isFunctionLike(node));
  return found;
}
