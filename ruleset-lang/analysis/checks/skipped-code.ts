// Code that is written to cope with a missing row, or that has to run, and is skipped all the same.

import ts from "#typescript";
import { skippedWithoutRow, type SkippedPart } from "../../diagnostics/ruleset/row-warnings.js";
import { type Form, isForm } from "../../syntax/tree.js";
import { isMany, type Row, skips } from "../model/plan.js";
import { isLink } from "../model/result.js";
import { hasOperator, unwrap, withoutAssertions, wrapped } from "../names/nodes.js";
import type { CheckedRule, Head } from "./checked-rule.js";
import { branchesAround } from "./control-flow.js";
import { needsRow, type Neutral } from "./needs-row.js";
import { optionalStepFix } from "./optional-steps.js";
import { isSureToExist } from "./presence.js";
import { passesThrough } from "./rows.js";

const { SyntaxKind } = ts;

export function checkSkippedCode(rule: CheckedRule): void {
  for (const head of rule.heads) {
    const { construct, expression } = head;
    const reported: Row[] = [];
    for (const row of construct.rows) {
      if (!skips(row) || reported.some((other) => passesThrough(row, other))) continue;
      const part = isMany(row) ? partLostToEmptyLoop(head, row, rule) : partLostToMissingRow(head, row, rule);
      const paths = part ? rule.pathsIn(expression).filter((path) => passesThrough(path.row, row)) : [];
      if (!part || paths.length === 0 || isSureToExist(row, expression, rule)) continue;
      reported.push(row);
      if (isMany(row)) {
        rule.report(
          skippedWithoutRow,
          paths[0],
          row.table.name,
          part,
          { many: rule.file.textOf(paths[0]) },
          [],
        );
      } else {
        const { spelling, fixes } = optionalStepFix(paths, row, rule);
        rule.report(skippedWithoutRow, paths[0], paths[0].row.table.name, part, { spelling }, fixes);
      }
    }
  }
}

function partLostToMissingRow(head: Head, row: Row, rule: CheckedRule): SkippedPart | undefined {
  const { construct, expression } = head;
  const { parent } = expression;
  const unless = (neutral: Neutral, part: SkippedPart, node = expression): SkippedPart | undefined =>
    needsRow(node, row, neutral, rule) ? undefined : part;

  if (construct.kind === "aggregate")
    return unless(
      construct.elements === "all" ? "empty" : (NEUTRAL_IN[construct.name] ?? "undefined"),
      "aggregate",
    );
  if (construct.kind === "condition") return unless("falsy", "loop");
  if (construct.kind === "value") {
    const form = formOf(expression, rule);
    if (form) return unless(neutralIn(form, rule), form);
    if (ts.isForStatement(parent))
      return parent.incrementor === expression ? "update" : unless("any", "statement");
    return isObjectOrArray(expression) ? "value" : unless("undefined", "value");
  }
  if (ts.isThrowStatement(parent)) return "throw";
  if (ts.isIfStatement(parent)) return partLostByIf(parent, row, rule);
  if (ts.isForOfStatement(parent)) {
    const source = unwrap(expression);
    const hasOthers =
      ts.isArrayLiteralExpression(source) &&
      !source.elements.every((each) => needsRow(each, row, "none", rule));
    return hasOthers ? "statement" : unless("empty", "statement");
  }
  if (!ts.isExpressionStatement(parent)) return unless("none", "statement");
  const adds = hasOperator(expression, SyntaxKind.PlusEqualsToken, SyntaxKind.MinusEqualsToken);
  return adds && !unless("zero", "statement", expression.right) ? undefined : unless("any", "statement");
}

/** The `derive`, `check` or `when` whose own expression this is. */
function formOf(expression: ts.Expression, { draft: { event }, body }: CheckedRule): Form | undefined {
  const { parent } = expression;
  const isMessage = ts.isCallExpression(parent) && parent.arguments[0] !== expression;
  return isForm(event) && !isMessage && (parent === body || parent.parent === body) ? event : undefined;
}

/** Without a value, a check passes, a condition does not hold, and a field is `null` or has its starting value. */
function neutralIn(form: Form, { draft }: CheckedRule): Neutral {
  if (form !== "derive") return form === "check" ? "truthy" : "falsy";
  const [field] = draft.triggers ?? [];
  return field && !isLink(field) && field.optional ? "null" : "falsy";
}

const NEUTRAL_IN: Partial<Record<string, Neutral>> = {
  sum: "zero",
  count: "falsy",
  some: "falsy",
  every: "truthy",
};

/** In a loop, `||` and `?:` are mostly about each row's values, so fewer forms suggest that no rows are allowed for. */
function partLostToEmptyLoop(
  { construct, expression }: Head,
  row: Row,
  rule: CheckedRule,
): SkippedPart | undefined {
  const { parent } = expression;
  if (construct.kind !== "repeat") return undefined;
  if (ts.isThrowStatement(parent)) return "throw";
  if (ts.isExpressionStatement(parent))
    return hasIdleDefault(expression, row, rule) ? "statement" : undefined;
  if (!ts.isIfStatement(parent)) return undefined;
  const end = rule.file.clauses.endOf(parent);
  const isUsedInBody = rule.paths.some(
    (path) => path.start >= expression.end && path.end <= end && passesThrough(path.row, row),
  );
  return isUsedInBody ? undefined : partLostByIf(parent, row, rule);
}

/** Whether `??` follows a field that is never null, so that it can only be meant for the case of no rows. */
function hasIdleDefault(expression: ts.Expression, row: Row, rule: CheckedRule): boolean {
  if (hasOperator(expression, SyntaxKind.PlusEqualsToken, SyntaxKind.MinusEqualsToken)) return false;
  return rule.pathsIn(expression).every((path) => {
    const operand = wrapped(path.node);
    const hasDefault =
      hasOperator(operand.parent, SyntaxKind.QuestionQuestionToken) && operand.parent.left === operand;
    const isNeverNull = path.target && !isLink(path.target) && !path.target.optional;
    return !passesThrough(path.row, row) || (path.row === row && hasDefault && isNeverNull);
  });
}

function partLostByIf(statement: ts.IfStatement, row: Row, rule: CheckedRule): SkippedPart | undefined {
  const { clauses } = rule.file;
  if (clauses.nomatchOf(statement) || clauses.isPathLoop(statement)) return undefined;
  const { expression, thenStatement } = statement;
  const otherwise = clauses.elseOf(statement);
  // A branch that cannot run without the row is not lost.
  const keepsThen = !branchNeedsRow(thenStatement, row, rule);
  const keepsElse = otherwise !== undefined && !branchNeedsRow(otherwise, row, rule);
  if (!keepsThen && !keepsElse) return undefined;
  if (!needsRow(expression, row, !keepsElse ? "falsy" : !keepsThen ? "truthy" : "none", rule)) return "if";
  // The last `else` of a chain reads as "in every other case", whereas a first head plainly governs its own `else`.
  const isElseIf = (): boolean =>
    branchesAround(statement, rule).some((outer) => clauses.elseOf(outer.statement) === statement);
  return keepsElse && isElseIf() ? "else" : undefined;
}

function branchNeedsRow(branch: ts.Statement, row: Row, rule: CheckedRule): boolean {
  if (ts.isBlock(branch)) return branch.statements.every((inner) => branchNeedsRow(inner, row, rule));
  const isSimple = ts.isExpressionStatement(branch) || ts.isIfStatement(branch);
  if (!isSimple || !needsRow(branch.expression, row, "any", rule)) return false;
  const otherwise = ts.isIfStatement(branch) ? rule.file.clauses.elseOf(branch) : undefined;
  return !otherwise || branchNeedsRow(otherwise, row, rule);
}

/** An object or array literal looks as if it always gave an object. */
function isObjectOrArray(expression: ts.Expression): boolean {
  const node = withoutAssertions(expression);
  return ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
}
