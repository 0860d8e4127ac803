// Loops are live, so a loop that inserts into its own table also visits the new rows.

import ts from "#typescript";
import type { Fix } from "../../diagnostics/diagnostic.js";
import { insertWhileScanning } from "../../diagnostics/ruleset/row-warnings.js";
import { isMany, type Row } from "../model/plan.js";
import { callOf, contains } from "../names/nodes.js";
import type { CheckedRule, Head, Insert } from "./checked-rule.js";
import { type Branch, branchesAround, isWithin } from "./control-flow.js";
import { passesThrough } from "./rows.js";

export function checkInsertsInLoops(rule: CheckedRule): void {
  const loops = rule.heads.filter(
    ({ construct }) => construct.kind === "repeat" && construct.rows.some(isMany),
  );
  if (loops.length === 0) return;
  for (const insert of [...rule.inserts, ...insertsByClass(rule)]) {
    const at = rule.file.rangeOf(insert.call);
    for (const loop of loops) {
      const { construct } = loop;
      const row = construct.rows.find((each) => isMany(each) && each.table === insert.table);
      if (
        !row ||
        construct.kind !== "repeat" ||
        at.start < construct.start ||
        at.end > (construct.nomatch?.after ?? construct.end)
      )
        continue;
      const branches = branchesAround(insert.call, rule).filter(
        ({ statement }) => rule.file.startOf(statement) >= construct.start,
      );
      const mismatch = branches.find(
        ({ statement, isElse }) => isElse && usesRow(statement.expression, row, rule),
      );
      if (mismatch) {
        rule.report(insertWhileScanning, at, row.table.name, "else", insertIfNoneFix(mismatch, loop, rule));
      } else if (row.isScan && isEndless(insert, loop, branches, rule)) {
        rule.report(insertWhileScanning, at, row.table.name, "always", []);
      }
    }
  }
}

/** Calls such as `Line.insert(...)`, on a row class that the file imports. */
function insertsByClass({ nodes, file }: CheckedRule): Insert[] {
  return nodes.filter(ts.isPropertyAccessExpression).flatMap((access) => {
    const call = access.name.text === "insert" ? callOf(access) : undefined;
    const table =
      call && file.vocabulary.tables.find(({ className }) => className === access.expression.getText());
    return table ? [{ table, call: call! }] : [];
  });
}

function usesRow(node: ts.Node, row: Row, rule: CheckedRule): boolean {
  return rule.pathsIn(node).some((path) => passesThrough(path.row, row));
}

/** Whether every pass inserts, and nothing leaves the loop. */
function isEndless(
  { call }: Insert,
  { expression }: Head,
  branches: readonly Branch[],
  rule: CheckedRule,
): boolean {
  const loop = expression.parent;
  const isExit = (node: ts.Node): boolean =>
    ts.isBreakOrContinueStatement(node) || ts.isReturnStatement(node) || ts.isThrowStatement(node);
  const statement = call.parent;
  if (!ts.isExpressionStatement(statement) || !isWithin(call, loop) || contains(loop, isExit)) return false;
  const isDirect = statement === loop || statement.parent === loop || statement.parent.parent === loop;
  return isDirect && branches.every((branch) => rule.file.clauses.isPathLoop(branch.statement));
}

/** Turns `if (c) a; else b;` into `if (!some(c)) b; else if (c) a;`. */
function insertIfNoneFix({ statement }: Branch, { construct, expression }: Head, rule: CheckedRule): Fix[] {
  const { file } = rule;
  const otherwise = file.clauses.elseOf(statement)!;
  const isSimple = ts.isBlock(otherwise) || ts.isExpressionStatement(otherwise);
  if (statement.expression !== expression || !isSimple || file.clauses.nomatchOf(statement)) return [];
  if (construct.rows.some((row) => isMany(row) && usesRow(otherwise, row, rule))) return [];
  const start = file.startOf(statement);
  const bodyEnd = file.clauses.endOf(statement.thenStatement);
  const gap = /^\s*/.exec(file.text.slice(bodyEnd, otherwise.pos))![0] || " ";
  return [
    rule.fix(
      "Insert only if no row matches",
      {
        start,
        end: start,
        text: `if (!some(${rule.textOf(expression)})) ${rule.textOf(otherwise)}${gap}else `,
      },
      { start: bodyEnd, end: otherwise.end, text: "" },
    ),
  ];
}
