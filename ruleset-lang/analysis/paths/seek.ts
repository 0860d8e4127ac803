// Lets a scan use an index when a condition picks its rows by an indexed field. The condition stays in the
// code, so all that matters is that the rows passed over would have failed it, and had no effect.

import ts from "#typescript";
import { typeOf } from "../../../runtime/field-types/index.js";
import { ARITHMETIC, contains, hasOperator, isAssignment, isIncrement, unwrap } from "../names/nodes.js";
import { type FieldUse, isMany, type Row, type Seek } from "../model/plan.js";
import type { Scope } from "../names/scope.js";

const { SyntaxKind } = ts;

/** A longer expression is no key that anyone looks rows up by. */
const MAX_KEY_LENGTH = 200;

/**
 * @param scans the rows that may be sought
 * @param rows all rows that are opened for the condition, in order
 */
export function planSeek(
  condition: ts.Expression,
  scans: readonly Row[],
  rows: readonly Row[],
  scope: Scope,
): void {
  if (!scans.some(({ isScan }) => isScan)) return;
  const { fieldNodes, file } = scope.rule;
  for (const [position, term] of termsOf(condition).entries()) {
    if (contains(term, hasEffect)) return;
    const isStrict = hasOperator(term, SyntaxKind.EqualsEqualsEqualsToken);
    if (!isStrict && !hasOperator(term, SyntaxKind.EqualsEqualsToken)) continue;
    const { left, right } = term as ts.BinaryExpression;
    for (const [side, other] of [
      [left, right],
      [right, left],
    ].map((pair) => pair.map(unwrap))) {
      const use = fieldNodes.get(side);
      const index = use?.row.isScan && scans.includes(use.row) && file.vocabulary.keyOn(use.field);
      if (!use || !index || (use.row.seek && !index.isUnique)) continue;
      if (other.end - other.pos > MAX_KEY_LENGTH || !(isStrict || isSameType(use, other, scope))) continue;
      const key = new KeyReader(rows.slice(rows.indexOf(use.row)), position === 0, scope).read(other, true);
      if (key) use.row.seek = { field: use.field, key };
    }
  }
}

/** The operands of `a && b && c`. */
function termsOf(condition: ts.Expression): ts.Expression[] {
  const terms: ts.Expression[] = [];
  const pending = [condition];
  for (let next; (next = pending.pop());) {
    const node = unwrap(next);
    if (hasOperator(node, SyntaxKind.AmpersandAmpersandToken)) pending.push(node.right, node.left);
    else terms.push(node);
  }
  return terms;
}

function hasEffect(node: ts.Node): boolean {
  const calls = ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node);
  const waits = ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isSpreadElement(node);
  return calls || waits || isAssignment(node) || isIncrement(node) || ts.isDeleteExpression(node);
}

/** `==` converts its operands, and an index does not. */
function isSameType({ field }: FieldUse, other: ts.Expression, { rule }: Scope): boolean {
  const use = rule.fieldNodes.get(other);
  // A missing row gives `undefined`, which is loosely equal to a `null` that the index would pass over.
  if (use) return use.field.type === field.type && !use.field.array && !use.row.isOptional;
  if (ts.isStringLiteralLike(other)) return typeOf(field).kind === "string";
  return ts.isNumericLiteral(other) && typeOf(field).readType === "number";
}

/**
 * Copies a key into the function that the index asks at each step. TypeScript forgets most of what it has
 * narrowed within a function, so only what is sure to compile there is taken.
 */
class KeyReader {
  /** @param later the scan and the rows that are opened after it */
  constructor(
    readonly later: readonly Row[],
    readonly isUnguarded: boolean,
    readonly scope: Scope,
  ) {}

  /** @param isWhole whether the node is the whole key, which may be of any type */
  read(node: ts.Expression, isWhole: boolean): Seek["key"] | undefined {
    const { fieldNodes, file } = this.scope.rule;
    const use = fieldNodes.get(node);
    if (use) return this.isKnown(use.row, isWhole) && (isWhole || !use.field.optional) ? [use] : undefined;
    const text = [file.textOf(file.rangeOf(node))];
    if (ts.isLiteralExpression(node) || [SyntaxKind.TrueKeyword, SyntaxKind.FalseKeyword].includes(node.kind))
      return text;
    if (ts.isIdentifier(node))
      return (isWhole ? this.isVariable(node) : this.isConstant(node)) ? text : undefined;
    if (ts.isPropertyAccessExpression(node)) return isWhole ? this.property(node) : undefined;
    if (ts.isParenthesizedExpression(node)) return this.join("(", node.expression, ")");
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken)
      return this.join("- ", node.operand);
    if (!hasOperator(node, ...ARITHMETIC)) return undefined;
    return this.join(node.left, ` ${ts.tokenToString(node.operatorToken.kind)} `, node.right);
  }

  private join(...parts: (string | ts.Expression)[]): Seek["key"] | undefined {
    const keys = parts.map((part) => (typeof part === "string" ? [part] : this.read(part, false)));
    return keys.every((key) => key !== undefined) ? keys.flat() : undefined;
  }

  /** A row that is open before the scan, or that to-one links lead to from one. */
  private isKnown(row: Row, mayBeMissing: boolean): boolean {
    if (!this.later.includes(row) && !row.isOptional) return true;
    return mayBeMissing && !isMany(row) && !row.step!.link.hidden && this.isKnown(row.step!.from, true);
  }

  /** `input.id` of a constant, or `rule_context.old.id`. */
  private property({ expression, name }: ts.PropertyAccessExpression): Seek["key"] | undefined {
    const { rule, names } = this.scope;
    if (ts.isPrivateIdentifier(name) || name.text === "") return undefined;
    if (ts.isIdentifier(expression))
      return this.isConstant(expression) ? [`${expression.text}.${name.text}`] : undefined;
    const isOld = /^rule_context\.old!?$/.test(rule.file.textOf(rule.file.rangeOf(expression)));
    return isOld && !names.find("rule_context") ? [`rule_context.old?.${name.text}`] : undefined;
  }

  /** The type of `let x;` follows its assignments, and is lost within a function. */
  private isVariable(node: ts.Identifier): boolean {
    const declaration = this.scope.names.find(node.text)?.parent;
    if (!declaration) return this.scope.rule.globals.includes(node);
    if (!ts.isVariableDeclaration(declaration) || declaration.type || !declaration.initializer) {
      return (
        !ts.isVariableDeclaration(declaration) ||
        !!declaration.type ||
        !ts.isVariableStatement(declaration.parent.parent)
      );
    }
    return !/^(?:null|undefined|\[\])$/.test(declaration.initializer.getText());
  }

  private isConstant(node: ts.Identifier): boolean {
    const declaration = this.scope.names.find(node.text)?.parent;
    const isConst = declaration && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    return this.isUnguarded && !!isConst && this.isVariable(node);
  }
}
