// The quick fix that rewrites paths with `?.`, so that a missing row skips nothing.

import ts from "#typescript";
import { typeOf } from "../../../runtime/field-types/index.js";
import type { Fix } from "../../diagnostics/diagnostic.js";
import type { Field } from "../../schema/schema.js";
import { isMany, type Row } from "../model/plan.js";
import { isLink } from "../model/result.js";
import { accessOf, callOf, EQUALITIES, hasOperator, isNegation, wrapped, writeOf } from "../names/nodes.js";
import type { CheckedRule, Path } from "./checked-rule.js";
import { lineageOf } from "./rows.js";

const { SyntaxKind } = ts;

/**
 * @param paths all paths of one head that pass through `row`. If one of them stayed, the head would still be skipped.
 * @returns how to write the first of them, and the fix if each can be rewritten
 */
export function optionalStepFix(
  paths: readonly Path[],
  row: Row,
  rule: CheckedRule,
): { spelling: string | undefined; fixes: Fix[] } {
  const spellings = paths.map((path) => optionalSpelling(path, row, rule));
  if (spellings.includes(undefined)) return { spelling: spellings[0], fixes: [] };
  const texts = paths.map((path, i) => withDefault(path, spellings[i]!));
  const edits = paths.map((path, i) => rule.replacePath(path, texts[i]));
  return { spelling: spellings[0], fixes: [rule.fix(`Change to '${texts[0]}'`, ...edits)] };
}

function optionalSpelling(path: Path, row: Row, rule: CheckedRule): string | undefined {
  const { member, start, stepsEnd } = path;
  const lineage = lineageOf(path.row);
  const { step } = path.row;
  if (!step || lineage.slice(0, lineage.indexOf(row)).some(isMany)) return undefined;
  if (writeOf(path.node) || path.view === "elements" || path.view === "link") return undefined;
  // The row itself is wanted, and the link's property gives it or `null`.
  if (!member)
    return path.row === row && !step.link.hidden ? `${step.from.name}.${step.link.name}` : undefined;
  const isBare = stepsEnd === member.start;
  return `${rule.file.textOf({ start, end: stepsEnd })}${isBare ? path.row.table.name : ""}?.${member.text}`;
}

/** Adds `?? 0` or the like where `undefined` would be a type error or be printed. */
function withDefault({ node, target }: Path, spelling: string): string {
  if (!target || isLink(target) || target.optional || acceptsUndefined(wrapped(node))) return spelling;
  return `(${spelling} ?? ${failingValue(wrapped(node)) ?? emptyValue(target)})`;
}

function acceptsUndefined(node: ts.Node): boolean {
  const { parent } = node;
  if (accessOf(node) || callOf(node) || isNegation(parent) || hasOperator(parent, ...EQUALITIES)) return true;
  if (hasOperator(parent, SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken) && parent.left === node)
    return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  return (
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isIfStatement(parent) ||
    ts.isNewExpression(parent)
  );
}

/** A number for which the comparison round `node` is false, so that a missing row does not pass it. */
function failingValue(node: ts.Node): string | undefined {
  const { parent } = node;
  const isGreater = hasOperator(parent, SyntaxKind.GreaterThanToken, SyntaxKind.GreaterThanEqualsToken);
  if (!isGreater && !hasOperator(parent, SyntaxKind.LessThanToken, SyntaxKind.LessThanEqualsToken))
    return undefined;
  const { left, right } = parent as ts.BinaryExpression;
  const other = left === node ? right : left;
  if (ts.isStringLiteralLike(other) || ts.isBigIntLiteral(other)) return undefined;
  if (isGreater !== (left === node)) return "Infinity";
  return ts.isNumericLiteral(other) && Number(other.text) > 0 ? "0" : "-Infinity";
}

function emptyValue(field: Field): string {
  const { blank } = typeOf(field);
  return field.array ? "[]" : typeof blank === "bigint" ? "0n" : JSON.stringify(blank);
}
