import ts from "#typescript";
import { awaitInRule } from "../../diagnostics/ruleset/rules.js";
import type { Range } from "../../syntax/tree.js";
import { aggregateName, planAggregate } from "./aggregates.js";
import { isClockCall, planClockCall } from "./clock.js";
import { planDeclaration, planTypes } from "./functions.js";
import { planNamedArguments } from "../paths/inserts.js";
import { linkMethodOf, unwrap, walk } from "../names/nodes.js";
import { type FramePaths, planPaths } from "../paths/paths.js";
import type { Scope } from "../names/scope.js";

/** Plans expressions in the scope's frame: first their own paths, then the aggregates and functions in them. */
export function planExpressions(expressions: readonly ts.Expression[], scope: Scope): FramePaths {
  const { paths, inner } = planOwnPaths(expressions, scope);
  for (const node of inner) {
    if (ts.isCallExpression(node)) planAggregate(node, scope);
    else if (ts.isTypeNode(node)) planTypes(node, scope);
    else planDeclaration(node, scope);
  }
  return paths;
}

/** Plans all but the aggregates, functions and types, which it gives as `inner`. */
export function planOwnPaths(
  expressions: readonly ts.Expression[],
  scope: Scope,
): { paths: FramePaths; inner: ts.Node[] } {
  const roots: ts.Identifier[] = [];
  const inner: ts.Node[] = [];
  const linkCalls: ts.PropertyAccessExpression[] = [];
  const visit = (node: ts.Node): boolean => {
    if (ts.isIdentifier(node)) {
      if (isValue(node)) roots.push(node);
      return false;
    }
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    if (isType || ts.isFunctionLike(node) || ts.isClassLike(node) || aggregateName(node, scope)) {
      inner.push(node);
      return false;
    }
    if (isClockCall(node, scope)) {
      planClockCall(node as ts.CallExpression, scope);
      return false;
    }
    if (ts.isCallExpression(node)) planNamedArguments(node, scope);
    else if (ts.isAwaitExpression(node)) checkAwait(node, scope);
    else if (ts.isPropertyAccessExpression(node) && linkMethodOf(node)) linkCalls.push(node);
    return true;
  };
  for (const expression of expressions) walk(expression, visit);

  const { kind } = scope.frame;
  const paths = planPaths(
    roots,
    kind === "for" || kind === "aggregate" ? unwrap(expressions[0]) : undefined,
    scope,
  );
  for (const access of linkCalls) planLinkCall(access, scope);
  return { paths, inner };
}

/** Reports the `await` at the start of a node, unless an inner function has it. */
export function checkAwait(node: ts.Node, { rule, inFunction }: Scope): void {
  if (inFunction) return;
  const start = rule.file.startOf(node);
  const at: Range = { start, end: start + "await".length };
  rule.file.report(awaitInRule, at);
  rule.constructs.push({ kind: "replacement", ...at, text: "" });
}

function isValue(node: ts.Identifier): boolean {
  const { parent } = node;
  const isName =
    ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isMetaProperty(parent);
  return node.text !== "" && !(isName && parent.name === node);
}

/** `x.owner.connect(y)`, where `x` is no path but may well hold a row. */
function planLinkCall(access: ts.PropertyAccessExpression, { rule }: Scope): void {
  const { file } = rule;
  const holder = access.expression;
  const isOwnProperty =
    holder.kind === ts.SyntaxKind.ThisKeyword || holder.kind === ts.SyntaxKind.SuperKeyword;
  if (isOwnProperty || ts.isOptionalChain(access) || !file.vocabulary.isToOneLink(access.name.text)) return;
  const name = file.nameOf(access.name);
  if (rule.rowNodes.has(holder) || rule.rowNodes.has(access) || file.prefixOf(name)) return;
  rule.constructs.push({ kind: "link call", ...file.rangeOf(access), holderEnd: holder.end, name });
}
