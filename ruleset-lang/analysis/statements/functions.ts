// Functions, classes and other declarations within a rule.

import ts from "#typescript";
import { walk } from "../names/nodes.js";
import { planTypeQuery } from "../paths/roots.js";
import { type Scope, withNames } from "../names/scope.js";
import { nestedScope, planBody } from "./statements.js";
import { planValue } from "./values.js";

/** Plans whatever a declaration has in it: initialisers, computed names, decorators, bodies and types. */
export function planDeclaration(node: ts.Node, outer: Scope): void {
  const scope = scopeWithin(node, outer);
  const { name, propertyName } = node as { name?: ts.Node; propertyName?: ts.Node };
  ts.forEachChild(node, (child) => {
    if (ts.isComputedPropertyName(child) || ts.isDecorator(child)) planValue(child.expression, outer);
    else if (ts.isExpressionWithTypeArguments(child)) planHeritage(child, scope);
    else if (ts.isTypeNode(child)) planTypes(child, scope);
    else if (ts.isBlock(child) || ts.isModuleBlock(child)) planBody(child, scope);
    else if (!ts.isExpression(child)) planDeclaration(child, scope);
    else if (child !== name && child !== propertyName) planValue(child, scope);
  });
}

/** Types mention values only under `typeof`. */
export function planTypes(node: ts.Node, scope: Scope): void {
  walk(node, (part) => {
    if (ts.isTypeQueryNode(part)) planTypeQuery(part, scope);
    return true;
  });
}

function planHeritage(node: ts.ExpressionWithTypeArguments, scope: Scope): void {
  const isBase = ts.isHeritageClause(node.parent) && node.parent.token === ts.SyntaxKind.ExtendsKeyword;
  if (isBase || !ts.isHeritageClause(node.parent)) planValue(node.expression, scope);
  for (const type of node.typeArguments ?? []) planTypes(type, scope);
}

function scopeWithin(node: ts.Node, outer: Scope): Scope {
  if (ts.isEnumDeclaration(node)) return withNames(outer, (names) => names.addAll(node.members));
  const isFunction = ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node);
  if (!isFunction && !ts.isClassLike(node)) return outer;
  // A condition's rows change with each pass, so a function that may outlive the pass follows them itself.
  const frame = outer.frame.kind === "condition" ? outer.frame.outer! : outer.frame;
  const scope = {
    ...nestedScope(outer, node),
    frame,
    jumps: undefined,
    inFunction: outer.inFunction || isFunction,
  };
  return withNames(scope, (names) => {
    if (ts.isFunctionLike(node)) names.addAll(node.parameters);
    if (ts.isFunctionExpression(node) || ts.isClassExpression(node)) names.add(node);
  });
}
