// After `if (coupon.code === null) return;`, TypeScript would know that `coupon.code` is a string. But each
// statement takes its own steps into its own variables, so it cannot. This follows such tests through a body, and
// marks the reads that they cover. A mark becomes a `!`, and has no effect at run time.

import ts from "#typescript";
import { isMany, type Row, skips } from "../model/plan.js";
import { isLink } from "../model/result.js";
import {
  hasOperator,
  isAssignment,
  isNegation,
  linkMethodOf,
  walk,
  withoutAssertions,
  writeOf,
} from "../names/nodes.js";
import type { Scope } from "../names/scope.js";
import { memberAt } from "../paths/collections.js";
import { type Facts, NO_FACTS, NullFacts } from "./null-facts.js";

const { SyntaxKind } = ts;

/** `undefined` where no code is reached. */
type Flow = Facts | undefined;

export function planNarrowing({ statements, pos }: ts.Block | ts.ModuleBlock, scope: Scope): void {
  const hasToOneStep = scope.rule.paths.some(({ row, start }) => start >= pos && row.step && !isMany(row));
  if (hasToOneStep) new Narrowing(scope).list(statements, NO_FACTS);
}

class Narrowing {
  private readonly facts: NullFacts;
  /** The rows of each statement that has some, by the end of its head. */
  private readonly rows = new Map<number, readonly Row[]>();

  constructor(private readonly scope: Scope) {
    this.facts = new NullFacts(scope);
    for (const each of scope.rule.constructs)
      if (each.kind === "repeat") this.rows.set(each.head.end, each.rows);
  }

  list(statements: readonly ts.Statement[], before: Facts): Flow {
    const { clauses } = this.scope.rule.file;
    return statements.reduce<Flow>(
      (flow, statement) => (flow && !clauses.kindOf(statement) ? this.statement(statement, flow) : flow),
      before,
    );
  }

  private statement(node: ts.Node, before: Facts): Flow {
    if (ts.isBlock(node) || ts.isCaseClause(node) || ts.isDefaultClause(node))
      return this.list(node.statements, before);
    if (ts.isIfStatement(node)) return this.branches(node, before);
    if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isTypeNode(node)) return before;
    const kept = this.facts.surviving(before, node);
    if (ts.isExpressionStatement(node) || ts.isThrowStatement(node)) {
      this.test(node.expression, before);
      const after = ts.isThrowStatement(node) ? undefined : this.effectOf(node.expression, before, kept);
      return this.orSkipped(after, before, node.end);
    }
    // Any other statement may repeat or be left half-way, so it adds nothing to what holds after it.
    let inside = ts.isVariableStatement(node) || ts.isReturnStatement(node) ? before : kept;
    ts.forEachChild(node, (child) => {
      if (!ts.isExpression(child)) return void this.statement(child, inside);
      const [whenTrue] = this.test(child, inside);
      if (ts.isWhileStatement(node) || (ts.isForStatement(node) && child === node.condition))
        inside = whenTrue;
    });
    return ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node) ? undefined : kept;
  }

  private branches(node: ts.IfStatement, outside: Facts): Flow {
    const { clauses } = this.scope.rule.file;
    const [otherwise, nomatch] = [clauses.elseOf(node), clauses.nomatchOf(node)];
    const isLoop = clauses.isPathLoop(node) || this.rows.get(node.expression.end)?.some(isMany);
    const repeated = isLoop ? [node, otherwise ?? node] : [];
    const before = repeated.reduce((facts, part) => this.facts.surviving(facts, part), outside);
    const [whenTrue, whenFalse] = this.test(node.expression, before);
    const after = common(
      this.statement(node.thenStatement, whenTrue),
      otherwise ? this.statement(otherwise, whenFalse) : whenFalse,
    );
    const unmatched = nomatch ? this.statement(nomatch.statement, before) : before;
    return isLoop ? common(before, unmatched) : this.orSkipped(after, unmatched, node.expression.end);
  }

  /** What holds whether a statement ran or was skipped. A fact about a missing row holds, as nothing can read it. */
  private orSkipped(ran: Flow, skipped: Flow, headEnd: number): Flow {
    const rows = this.rows.get(headEnd)?.filter(skips) ?? [];
    if (rows.length === 0 || !skipped) return ran;
    if (!ran) return skipped;
    const isBehindAll = (key: string): boolean =>
      rows.every((row) => key.startsWith(`${this.facts.keyOfRow(row)}.`));
    return new Set([...ran].filter((key) => skipped.has(key) || isBehindAll(key)));
  }

  /** What an assignment, an assertion or a call of a function that never returns adds to the facts that it `kept`. */
  private effectOf(expression: ts.Expression, before: Facts, kept: Facts): Flow {
    const node = withoutAssertions(expression);
    if (isAssignment(node))
      return this.facts.isNeverNull(node, before) ? this.facts.with(kept, node.left) : kept;
    if (!ts.isCallExpression(node)) return kept;
    const callee = node.expression;
    const declaration = ts.isIdentifier(callee) ? this.scope.names.find(callee.text)?.parent : undefined;
    const result = declaration && ts.isFunctionDeclaration(declaration) ? declaration.type : undefined;
    if (result?.kind === SyntaxKind.NeverKeyword) return undefined;
    const asserts = result
      ? ts.isTypePredicateNode(result) && result.assertsModifier
      : /^assert(?:\.ok)?$/.test(callee.getText());
    return asserts && node.arguments.length > 0 ? this.test(node.arguments[0], kept, false)[0] : kept;
  }

  /** Marks the reads in an expression, and gives the facts where it is true and where it is false. */
  private test(expression: ts.Node, facts: Facts, marks = true): [whenTrue: Facts, whenFalse: Facts] {
    const node = withoutAssertions(expression);
    if (isNegation(node)) return this.test(node.operand, facts, marks).reverse() as [Facts, Facts];
    if (isLogical(node)) return this.testInTurn(node, facts, marks);
    if (marks) walk(node, (part) => this.visit(part, facts));
    return this.facts.ofTest(node, facts);
  }

  /** `a && b || c`, from left to right. A long one is a deep tree, so this does not recurse to the left. */
  private testInTurn(whole: ts.BinaryExpression, facts: Facts, marks: boolean): [Facts, Facts] {
    const operations = [whole];
    for (const { left } of operations) if (isLogical(left)) operations.push(left);
    let [whenTrue, whenFalse] = this.test(operations.at(-1)!.left, facts, marks);
    for (const { operatorToken, right } of operations.reverse()) {
      const isAnd = operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
      const [thenTrue, thenFalse] = this.test(right, isAnd ? whenTrue : whenFalse, marks);
      whenTrue = isAnd ? thenTrue : common(whenTrue, thenTrue)!;
      whenFalse = isAnd ? common(whenFalse, thenFalse)! : thenFalse;
    }
    return [whenTrue, whenFalse];
  }

  private visit(node: ts.Node, facts: Facts): boolean {
    if (ts.isConditionalExpression(node)) {
      const [whenTrue, whenFalse] = this.test(node.condition, facts);
      this.test(node.whenTrue, whenTrue);
      this.test(node.whenFalse, whenFalse);
      return false;
    }
    if (isLogical(node)) {
      this.test(node, facts);
      return false;
    }
    const { constructs, file } = this.scope.rule;
    if (facts.size > 0 && this.isNullableRead(node) && facts.has(this.facts.keyOf(node)!))
      constructs.push({ kind: "not null", ...file.rangeOf(node) });
    return !ts.isFunctionLike(node) && !ts.isClassLike(node);
  }

  private isNullableRead(node: ts.Node): boolean {
    const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    const member =
      isName &&
      !ts.isOptionalChain(node) &&
      !this.scope.rule.rowNodes.has(node) &&
      memberAt(node, this.scope);
    // A field of the anchor or of a loop's row has one variable throughout, so TypeScript narrows it by itself.
    if (!member || (this.facts.keyOf(node) ?? "").split(".").length < 3) return false;
    return (isLink(member) ? !member.many && !linkMethodOf(node) : member.optional) && !writeOf(node);
  }
}

function isLogical(node: ts.Node): node is ts.BinaryExpression {
  return hasOperator(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken);
}

function common(a: Flow, b: Flow): Flow {
  return a && b ? new Set([...a].filter((key) => b.has(key))) : (a ?? b);
}
