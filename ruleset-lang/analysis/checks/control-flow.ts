// The order in which the statements of a rule can run.

import ts from "#typescript";
import type { Range } from "../../syntax/tree.js";
import type { CheckedRule } from "./checked-rule.js";

export function encloses(outer: Range, { start, end }: Range): boolean {
  return outer.start <= start && end <= outer.end;
}

export function isWithin(node: ts.Node, outer: ts.Node | undefined): boolean {
  return !!outer && outer.pos <= node.pos && node.end <= outer.end;
}

/** Whether a statement always ends in `return` or `throw`, or with `orJumps` in `break` or `continue`. */
export function alwaysExits(statement: ts.Statement, orJumps: boolean): boolean {
  if (ts.isBlock(statement)) return statement.statements.some((inner) => alwaysExits(inner, orJumps));
  if (ts.isBreakOrContinueStatement(statement)) return orJumps;
  return ts.isReturnStatement(statement) || ts.isThrowStatement(statement);
}

/** One of the two branches of an `if`. */
export interface Branch {
  readonly statement: ts.IfStatement;
  readonly isElse: boolean;
}

/** The branches that a node stands in, innermost first. A `for (path)` counts as an `if`. */
export function branchesAround(node: ts.Node, { file, ifStatements }: CheckedRule): Branch[] {
  // An `else` after a `for (path)` or a `nomatch` is not a child of its `if` in the tree, so parents do not tell.
  return ifStatements
    .flatMap((statement) => {
      const isElse = isWithin(node, file.clauses.elseOf(statement));
      const { thenStatement: body } = statement;
      const isThen = body.pos <= node.pos && node.end <= file.clauses.endOf(body);
      return isElse || isThen ? [{ statement, isElse }] : [];
    })
    .reverse();
}

/** The statements that come before a node in its own block and in those round it. */
export function statementsBefore(node: ts.Node, { body }: CheckedRule): ts.Statement[] {
  const found: ts.Statement[] = [];
  for (let at = node; at !== body; at = at.parent) {
    const { statements = [] } = at.parent as { statements?: readonly ts.Statement[] };
    for (const statement of statements) if (statement.end <= at.pos) found.push(statement);
  }
  return found;
}

/** Whether `later` can run after `earlier` has, leaving loops out of account. */
export function canFollow(earlier: ts.Node, later: ts.Node, rule: CheckedRule): boolean {
  if (later.end <= earlier.pos) return false;
  const { clauses } = rule.file;
  for (const { statement, isElse } of branchesAround(earlier, rule)) {
    if (isWithin(later, clauses.nomatchOf(statement)?.statement)) return false;
    if (!isElse && isWithin(later, clauses.elseOf(statement))) return false;
  }
  for (let at = earlier.parent; !isWithin(later, at); at = at.parent) {
    const isCase = ts.isCaseOrDefaultClause(at);
    const { statements = [] } = at as { statements?: readonly ts.Statement[] };
    const isLeftByBreak = isCase && isWithin(later, at.parent);
    if (statements.some((next) => next.pos >= earlier.end && alwaysExits(next, isLeftByBreak))) return false;
  }
  return true;
}
