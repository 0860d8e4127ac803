// What a condition or an assignment shows about which fields and links are not null.

import ts from "#typescript";
import type { Row } from "../model/plan.js";
import { isLink } from "../model/result.js";
import { EQUALITIES, hasOperator, linkMethodOf, walk, withoutAssertions, writeOf } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";
import { memberAt } from "../paths/collections.js";

const { SyntaxKind } = ts;

/** The fields and links that are not null if their row is there, each by a key such as `0.coupon.code`. */
export type Facts = ReadonlySet<string>;

export const NO_FACTS: Facts = new Set();

export class NullFacts {
  private readonly rowNumbers = new Map<Row, number>();

  constructor(private readonly scope: Scope) {}

  /** Rows that the same to-one links lead to have the same key, whichever statement opened them. */
  keyOfRow(row: Row): string {
    const { step } = row;
    if (step && !step.link.many) {
      const { hidden, name, inverse } = step.link;
      return `${this.keyOfRow(step.from)}.${hidden ? `${row.table.name}:${inverse.name}` : name}`;
    }
    if (!this.rowNumbers.has(row)) this.rowNumbers.set(row, this.rowNumbers.size);
    return String(this.rowNumbers.get(row));
  }

  keyOf(expression: ts.Node): string | undefined {
    const { rowNodes, fieldNodes } = this.scope.rule;
    const node = withoutAssertions(expression);
    const [row, use] = [rowNodes.get(node), fieldNodes.get(node)];
    if (row) return this.keyOfRow(row);
    if (use) return `${this.keyOfRow(use.row)}.${use.field.name}`;
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const holder = this.keyOf(node.expression);
    return holder && `${holder}.${node.name.text}`;
  }

  /** `facts`, and that the expression is not null. */
  with(facts: Facts, expression: ts.Node): Facts {
    const key = this.keyOf(expression);
    return key ? new Set([...facts, key]) : facts;
  }

  /** The facts that nothing within `root` can undo. */
  surviving(facts: Facts, root: ts.Node): Facts {
    let kept = [...facts];
    walk(root, (node) => {
      const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
      const member = isName && writeOf(node) ? memberAt(node, this.scope) : undefined;
      if (linkMethodOf(node) || (member && isLink(member))) kept = [];
      else if (member) kept = kept.filter((key) => key !== this.keyOf(node));
      return kept.length > 0 && !ts.isFunctionLike(node);
    });
    return new Set(kept);
  }

  /** The facts where a condition without `!`, `&&` or `||` holds, and where it fails. */
  ofTest(test: ts.Node, facts: Facts): [whenTrue: Facts, whenFalse: Facts] {
    if (!hasOperator(test, ...EQUALITIES)) return [this.with(facts, test), facts];
    const { left, right, operatorToken } = test;
    const operator = ts.tokenToString(operatorToken.kind)!;
    let [whenEqual, otherwise] = [facts, facts];
    const operands = [left, right].map(withoutAssertions);
    for (const [side, other] of [operands, operands.toReversed()]) {
      const isUndefined = ts.isIdentifier(other) && other.text === "undefined";
      if (ts.isTypeOfExpression(side)) {
        if (ts.isStringLiteralLike(other) && !/^(?:object|undefined)$/.test(other.text))
          whenEqual = this.with(whenEqual, side.expression);
      } else if (other.kind === SyntaxKind.NullKeyword || (isUndefined && operator.length === 2)) {
        otherwise = this.with(otherwise, side);
      } else if (this.isNeverNull(other, facts)) {
        whenEqual = this.with(whenEqual, side);
      }
    }
    return operator.startsWith("=") ? [whenEqual, otherwise] : [otherwise, whenEqual];
  }

  /** Whether what is written shows that the value is not null. */
  isNeverNull(expression: ts.Node, facts: Facts): boolean {
    const node = withoutAssertions(expression);
    if (ts.isLiteralExpression(node) || ts.isTemplateExpression(node) || ts.isArrayLiteralExpression(node))
      return true;
    if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword) return true;
    if (ts.isBinaryExpression(node)) {
      const operator = ts.tokenToString(node.operatorToken.kind)!;
      return /^(?:\?\?=?|\|\|=?|=|,)$/.test(operator)
        ? this.isNeverNull(node.right, facts)
        : !operator.startsWith("&&");
    }
    if (ts.isOptionalChain(node)) return false;
    const member = memberAt(node, this.scope);
    if (!member) return this.scope.rule.rowNodes.has(node) && !this.scope.rule.rowNodes.get(node)!.isOptional;
    return (!isLink(member) && !member.optional) || facts.has(this.keyOf(node)!);
  }
}
