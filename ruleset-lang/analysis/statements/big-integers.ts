import ts from "#typescript";
import { words } from "../../syntax/token.js";
import { isLink } from "../model/result.js";
import { COMPARISONS, withoutAssertions } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";
import { memberAt } from "../paths/collections.js";

const { SyntaxKind } = ts;
/** The methods of an array that give some of its own elements. */
const KEEPING_METHODS = words("at filter slice concat toSorted toReversed with");

/** A sum over no rows is `0n` or `0`, and there are no types to ask. So this goes by what is written. */
export function isBigInt(argument: ts.Expression, scope: Scope): boolean {
  const { rule, names } = scope;
  const isDeclaredSo = (node: ts.Node): boolean => {
    const declaration = ts.isIdentifier(node) ? names.find(node.text)?.parent : undefined;
    const { type, initializer } = (declaration ?? {}) as { type?: ts.Node; initializer?: ts.Node };
    return type?.kind === SyntaxKind.BigIntKeyword || initializer?.kind === SyntaxKind.BigIntLiteral;
  };
  const pending: ts.Node[] = [argument];
  for (let node; (node = pending.pop());) {
    const inner = rule.aggregateNodes.get(node);
    if (inner ? inner.isBigInt && /^(?:sum|min|max|collect)$/.test(inner.name) : isDeclaredSo(node))
      return true;
    if (ts.isBigIntLiteral(node) || isWideField(node, scope)) return true;
    if (ts.isAsExpression(node) && /^(?:readonly )?bigint(?:\[\])?$/.test(node.type.getText())) return true;
    if (ts.isCallExpression(node)) {
      const callee = node.expression;
      if (isDeclaredSo(callee) || (ts.isIdentifier(callee) && callee.text === "BigInt")) return true;
      pending.push(...sourcesOfCall(node));
    } else {
      pending.push(...operandsOf(node));
    }
  }
  return false;
}

function isWideField(node: ts.Node, scope: Scope): boolean {
  const member = withoutAssertions(node) === node ? memberAt(node, scope) : undefined;
  return member !== undefined && !isLink(member) && member.type.endsWith("64");
}

/** What the result of a method, or each of its elements, has the type of. */
function sourcesOfCall({ expression: callee, arguments: [callback] }: ts.CallExpression): ts.Node[] {
  if (!ts.isPropertyAccessExpression(callee)) return [];
  if (callee.name.text !== "map") return KEEPING_METHODS.has(callee.name.text) ? [callee.expression] : [];
  if (!callback || !ts.isArrowFunction(callback)) return [];
  // Arithmetic on the element keeps its type.
  const element = callback.parameters[0]?.name.getText();
  const operands: ts.Node[] = [callback.body];
  for (const operand of operands) operands.push(...operandsOf(operand));
  const keepsType = operands.some((operand) => ts.isIdentifier(operand) && operand.text === element);
  return keepsType ? [callback.body, callee.expression] : [callback.body];
}

/** The operands whose type an expression takes on. */
function operandsOf(node: ts.Node): ts.Node[] {
  if (ts.isArrayLiteralExpression(node)) return [...node.elements];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === SyntaxKind.ExclamationToken ? [] : [node.operand];
  if (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isElementAccessExpression(node)
  ) {
    return [node.expression];
  }
  if (!ts.isBinaryExpression(node)) return [];
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === SyntaxKind.CommaToken) return [right];
  return COMPARISONS.includes(operatorToken.kind) ? [] : [left, right];
}
