// Whether the code before a to-one step has made sure that it has a row.

import ts from "#typescript";
import { isMany, type Row, skips } from "../model/plan.js";
import {
  EQUALITIES,
  hasOperator,
  isNegation,
  isNullish,
  linkMethodOf,
  unwrap,
  wrapped,
  writeOf,
} from "../names/nodes.js";
import type { CheckedRule, Path } from "./checked-rule.js";
import { constantValueOf } from "./constants.js";
import { alwaysExits, branchesAround, statementsBefore } from "./control-flow.js";
import { isSameRow, lineageOf, withoutRoundTrip } from "./rows.js";

const { SyntaxKind } = ts;

export function isSureToExist(row: Row, node: ts.Node, rule: CheckedRule): boolean {
  if (isMany(row)) return false;
  if (withoutRoundTrip(row) !== row) return true;
  // The row behind a required link can be missing only if it has been removed with the anchor.
  if (row.step?.link.required && rule.draft.event !== "on_delete") return true;
  const { clauses } = rule.file;
  const opensRow = ({ expression }: ts.IfStatement): boolean =>
    rule
      .pathsIn(expression)
      .some((path) =>
        lineageOf(path.row).some(
          (other) => isSameRow(other, row) && skips(other) && rule.openerOf(other)?.expression === expression,
        ),
      );
  const isGuard = (statement: ts.Statement): boolean => {
    if (!ts.isIfStatement(statement)) return false;
    const nomatch = clauses.nomatchOf(statement)?.statement;
    if (nomatch && alwaysExits(nomatch, true) && opensRow(statement)) return true;
    return alwaysExits(statement.thenStatement, true) && proves(statement.expression, false, row, rule);
  };
  return (
    branchesAround(node, rule).some(
      ({ statement, isElse }) => opensRow(statement) || proves(statement.expression, !isElse, row, rule),
    ) ||
    statementsBefore(node, rule).some(isGuard) ||
    rule.paths.some((path) => path.end <= node.pos && isLinkTo(row, path) && setsLink(path))
  );
}

/** Whether the row must exist if `condition` has this outcome. */
function proves(condition: ts.Expression, outcome: boolean, row: Row, rule: CheckedRule): boolean {
  const node = unwrap(condition);
  const provenBy = (operand: ts.Expression, value: boolean): boolean => proves(operand, value, row, rule);
  if (isNegation(node)) return provenBy(node.operand, !outcome);
  if (hasOperator(node, outcome ? SyntaxKind.AmpersandAmpersandToken : SyntaxKind.BarBarToken))
    return provenBy(node.right, outcome) || provenBy(node.left, outcome);
  if (hasOperator(node, ...EQUALITIES)) {
    const isEqual = node.operatorToken.getText().startsWith("=") === outcome;
    const isNothing = isNullish(node.right) || node.right.getText() === "0";
    if (isNullish(node.left)) return !isEqual && provenBy(node.right, true);
    return isEqual !== isNothing && provenBy(node.left, true);
  }
  if (!outcome) return false;
  if (hasOperator(node, SyntaxKind.GreaterThanToken)) return provenBy(node.left, true);
  const aggregate = rule.draft.aggregateNodes.get(node);
  if (aggregate)
    return /^(?:count|some)$/.test(aggregate.name) && aggregate.rows.some((each) => isSameRow(each, row));
  const path = rule.pathAt(node);
  if (path) return isLinkTo(row, path) || lineageOf(path.row).some((each) => isSameRow(each, row));
  const value = ts.isIdentifier(node)
    ? constantValueOf(node)
    : ts.isPropertyAccessExpression(node) && node.expression;
  return !!value && value.end < node.end && provenBy(value, true);
}

/** Whether a path reads, as a property, the link that leads to `row`. */
function isLinkTo({ step }: Row, { row, target }: Path): boolean {
  return !!step && target === step.link && isSameRow(row, step.from);
}

function setsLink({ node }: Path): boolean {
  const { parent } = wrapped(node);
  return (
    linkMethodOf(node) === "connect" ||
    (!!writeOf(node) && ts.isBinaryExpression(parent) && !isNullish(parent.right))
  );
}
