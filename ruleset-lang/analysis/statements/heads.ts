// `if`, `switch` and `for (path)`: the statements whose rows their bodies can name.

import ts from "#typescript";
import { unknownName } from "../../diagnostics/ruleset/names.js";
import {
  badForHead,
  nomatchNeverRuns,
  nomatchWithoutPath,
  strayClause,
} from "../../diagnostics/ruleset/statements.js";
import { planExpressions } from "./expressions.js";
import { dropMovedLabels, withTarget } from "./jumps.js";
import { isAlone, unwrap } from "../names/nodes.js";
import { planOrdering, splitHead } from "./ordering.js";
import type { FramePaths } from "../paths/paths.js";
import { isMany, type Ordering, type Repeat, skips } from "../model/plan.js";
import { type Label, type Scope, withFrame, withNames } from "../names/scope.js";
import { planSeek } from "../paths/seek.js";
import { nestedScope, planList, planStatement } from "./statements.js";
import { planValue } from "./values.js";

/** Plans an `if`, or a `for (path)`, which the tree shows as one. */
export function planIf(node: ts.IfStatement, outer: Scope, labels: readonly Label[]): void {
  const { file, constructs } = outer.rule;
  const { clauses } = file;
  const isFor = clauses.isPathLoop(node);
  const [otherwise, nomatch] = [clauses.elseOf(node), clauses.nomatchOf(node)];
  const { start, end } = file.extentOf(node);
  const rowsEnd = nomatch ? clauses.endOf(otherwise ?? node.thenStatement) : end;

  const head = withFrame(outer, isFor ? "for" : "statement", { start, end: rowsEnd });
  const { frame } = head;
  const { rows } = frame;
  const loopClauses = file.syntax.dialect.loopClauses.get(node.getStart());
  const [expression, ...parts] = splitHead(node.expression, loopClauses);
  const paths = planExpressions([expression], head);
  const isSound = (!isFor || checkForHead(node, expression, paths, head)) && !paths.hasMistake;
  frame.ends = paths.ends;
  const ordering = loopClauses && planOrdering(loopClauses, parts, head, outer);

  const loops = ordering ? 1 : rows.filter(isMany).length;
  const exits = { breaks: false, continues: false };
  // A head that is wrong may have been meant to loop.
  const kind = isFor || !isSound ? "for" : loops > 0 ? "if" : "block";
  const body = withTarget(head, { kind, labels, loops, exits });
  planStatement(node.thenStatement, nestedScope(body, node));
  // A chain of `else if` is flat to the eye.
  if (otherwise) planStatement(otherwise, ts.isIfStatement(otherwise) ? body : nestedScope(body, node));
  if (nomatch) {
    if (isSound && !rows.some(skips) && !ordering?.limit)
      file.report(paths.hasPath ? nomatchNeverRuns : nomatchWithoutPath, nomatch.keyword);
    planStatement(nomatch.statement, nestedScope(withTarget(outer, { kind: "block", labels }), node));
  }

  if (!isFor && !otherwise) planSeek(node.expression, rows, rows, head);
  // A limit counts the rows that fail the body's test too, and the body may change which of them do.
  if (isFor && !ordering) planSeekInBody(node.thenStatement, head);
  if (rows.length === 0 && !isFor && !nomatch) return;
  dropMovedLabels(labels, outer);
  constructs.push({
    kind: "repeat",
    start,
    end,
    rows,
    head: file.rangeOf(expression),
    exits,
    isAlone: isAlone(node),
    loop: isFor ? loopOf(node, ordering, outer) : undefined,
    nomatch: nomatch && { after: rowsEnd, keyword: nomatch.keyword },
  });
}

function loopOf(
  { thenStatement: body }: ts.IfStatement,
  ordering: Ordering | undefined,
  { rule }: Scope,
): Repeat["loop"] {
  return {
    headEnd: body.pos,
    bodyStart: Math.max(body.pos, rule.file.startOf(body)),
    isBlock: ts.isBlock(body),
    ordering,
  };
}

function checkForHead(
  node: ts.IfStatement,
  path: ts.Expression,
  { whole, hasMistake }: FramePaths,
  { rule }: Scope,
): boolean {
  const { file } = rule;
  const head = unwrap(path);
  if (node.elseStatement) file.report(strayClause, file.rangeOf(node.elseStatement), "else");
  if (hasMistake || (whole && whole.length === whole.parts.length)) return !hasMistake;
  const isMissing = head.pos === head.end;
  if (ts.isIdentifier(head) && rule.globals.includes(head)) {
    file.report(
      unknownName,
      file.nameOf(head),
      head.text,
      "table or link",
      file.vocabulary.names("tables", "links"),
    );
  } else if (!isMissing) {
    file.report(badForHead, file.rangeOf(head), whole?.steps.at(-1)!.table.name);
  }
  return false;
}

/** `for (/T:t) if (T.key === x) ...` is the same look-up as `if (/T:t.key === x) ...`. */
function planSeekInBody(body: ts.Statement, scope: Scope): void {
  const { clauses } = scope.rule.file;
  const only = ts.isBlock(body) && body.statements.length === 1 ? body.statements[0] : body;
  if (!ts.isIfStatement(only) || clauses.isPathLoop(only) || clauses.elseOf(only) || clauses.nomatchOf(only))
    return;
  const { rows } = scope.frame;
  const inner = scope.rule.constructs.at(-1);
  const isItsOwn = inner?.kind === "repeat" && inner.start === scope.rule.file.startOf(only);
  planSeek(only.expression, rows, isItsOwn ? [...rows, ...inner.rows] : rows, scope);
}

export function planSwitch(node: ts.SwitchStatement, outer: Scope, labels: readonly Label[]): void {
  const { file, constructs } = outer.rule;
  const range = { start: labels[0]?.start ?? file.startOf(node), end: node.end };
  const head = withFrame(outer, "statement", range);
  const { rows } = head.frame;
  head.frame.ends = planExpressions([node.expression], head).ends;

  const { clauses } = node.caseBlock;
  const target = withTarget(nestedScope(head, node), {
    kind: "switch",
    labels,
    loops: rows.filter(isMany).length,
  });
  const body = withNames(target, (names) => names.addAll(clauses.flatMap(({ statements }) => statements)));
  for (const clause of clauses) {
    if (ts.isCaseClause(clause)) planValue(clause.expression, body);
    planList(clause.statements, body);
  }
  if (rows.length > 0)
    constructs.push({ kind: "repeat", ...range, rows, head: file.rangeOf(node.expression) });
}
