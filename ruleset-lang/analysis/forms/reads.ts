// Finds all that a form's expression reads from rows. A row that gets out of sight is an error, since what is read
// from it there could change unnoticed.

import ts from "#typescript";
import { hiddenInput, writeInForm } from "../../diagnostics/ruleset/formulas.js";
import type { Field, Link, Table } from "../../schema/schema.js";
import type { InputPath, InputStep } from "../model/form.js";
import type { PathUse, Row } from "../model/plan.js";
import { isLink } from "../model/result.js";
import type { RuleDraft } from "../names/draft.js";
import { accessOf, callOf, EQUALITIES, hasOperator, isNegation, walk, wrapped } from "../names/nodes.js";

const { SyntaxKind } = ts;
const IDENTITY_MEMBERS = /^\$?(?:rowId|exists)$/;
const WRITING_METHODS = /^\$?(?:update|remove|removeAll|connect|disconnect|clear)$/;

/** One path in the text: the row that it reaches, and what dots read from there. */
export interface Read {
  readonly start: number;
  readonly row: Row;
  readonly links: readonly Link[];
  readonly field?: Field | undefined;
}

export function findReads(expression: ts.Expression, rule: RuleDraft): Read[] {
  const uses = new Map<number, PathUse>();
  for (const construct of rule.constructs) if (construct.kind === "path") uses.set(construct.end, construct);
  const reads: Read[] = [];
  walk(expression, (node) => {
    const chosen = rule.aggregateNodes.get(node)?.choice?.row;
    if (chosen) {
      const access = accessOf(wrapped(node));
      reads.push(followDots(rule.file.startOf(node), chosen, access?.name.text, access ?? node, rule));
    }
    if (!ts.isIdentifier(node)) return true;
    const isProperty = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    const use = uses.get(node.end);
    if (use)
      reads.push(followDots(use.start, use.row, use.member?.text, isProperty ? node.parent : node, rule));
    else if (node.text === "rule_context" && !isProperty && rule.anchor)
      reads.push(...readsOfOld(node, rule));
    return false;
  });
  return reads;
}

/** The way to what is read, from the nearest row that `isStart` accepts. Without one it starts at the anchor or a scan. */
export function pathOf(
  { row, links, field }: Read,
  isStart: (row: Row) => boolean,
): InputPath & { from: Row | undefined } {
  const steps: InputStep[] = [...links];
  for (let at = row; ; at = at.step!.from) {
    if (isStart(at)) return { from: at, steps, field };
    if (!at.step) return { from: undefined, steps: at.isScan ? [at.table, ...steps] : steps, field };
    steps.unshift(at.step.link);
  }
}

/** @param name the member of `row` that `node` reads. Without one, `node` is the row itself */
function followDots(start: number, row: Row, name: string | undefined, node: ts.Node, rule: RuleDraft): Read {
  const links: Link[] = [];
  const read = { start, row, links };
  for (let table: Table = row.table; name !== undefined;) {
    const member = callOf(node) ? undefined : rule.file.vocabulary.member(table, name);
    if (member && !isLink(member)) return { ...read, field: member };
    if (!member) return (reportMember(name, node, rule), read);
    links.push(member);
    const next = accessOf(wrapped(node));
    if (member.many) return (checkContainer(member, node, next, rule), read);
    [table, name, node] = [member.to, next?.name.text, next ?? node];
  }
  if (!isOnlyTested(node, rule)) {
    const hint = "Pass on the fields that are needed, so that the compiler sees which they are.";
    rule.file.report(hiddenInput, rule.file.rangeOf(node), rule.event, "a row that is passed on", hint);
  }
  return read;
}

/** A name that rows do not have has been reported by the planner. */
function reportMember(name: string, node: ts.Node, { file, event }: RuleDraft): void {
  if (WRITING_METHODS.test(name)) file.report(writeInForm, file.rangeOf(node), event);
  else if (!IDENTITY_MEMBERS.test(name) && callOf(node)) {
    file.report(
      hiddenInput,
      file.rangeOf(node),
      event,
      `a row's '${name}'`,
      "Read the fields that are needed by name.",
    );
  }
}

function checkContainer(
  link: Link,
  node: ts.Node,
  next: ts.PropertyAccessExpression | undefined,
  { file, event, aggregateNodes }: RuleDraft,
): void {
  if (next?.name.text === "size" || aggregateNodes.has(wrapped(node).parent)) return;
  if (next && WRITING_METHODS.test(next.name.text))
    return file.report(writeInForm, file.rangeOf(next), event);
  // A field of the rows has been reported by the planner.
  if (next && !callOf(next) && file.vocabulary.member(link.to, next.name.text)) return;
  const hint = `Of a container only 'size' can be read here. Use an aggregate over a path, such as count(${link.name}->${link.to.name}.FIELD > 0).`;
  file.report(
    hiddenInput,
    file.rangeOf(next ?? node),
    event,
    "a container that is passed on or searched",
    hint,
  );
}

/** Whether all that is asked of a row is whether it is there, or which one it is. */
function isOnlyTested(node: ts.Node, rule: RuleDraft): boolean {
  const value = wrapped(node);
  const { parent } = value;
  const aggregate = rule.aggregateNodes.get(parent);
  if (aggregate) return /^(?:count|some|every)$/.test(aggregate.name);
  const isCondition = rule.constructs.some(
    ({ kind, start, end }) => kind === "truth" && end === value.end && start === rule.file.startOf(value),
  );
  if (
    isCondition ||
    isNegation(parent) ||
    ts.isTypeOfExpression(parent) ||
    hasOperator(parent, ...EQUALITIES)
  )
    return true;
  if (ts.isCallExpression(parent)) return parent.expression.getText() === "Boolean";
  if (ts.isConditionalExpression(parent)) return parent.condition === value || isOnlyTested(parent, rule);
  // A row is truthy, so `row && x` never gives it.
  if (hasOperator(parent, SyntaxKind.AmpersandAmpersandToken))
    return parent.left === value || isOnlyTested(parent, rule);
  return (
    hasOperator(parent, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken) &&
    isOnlyTested(parent, rule)
  );
}

/** `rule_context.old.status` concerns a check whenever `status` changes, and all of `old` whenever any field does. */
function readsOfOld(context: ts.Identifier, rule: RuleDraft): Read[] {
  const row = rule.anchor!;
  const start = rule.file.startOf(context);
  const old = accessOf(context);
  if (old && (old.name.text !== "old" || isOnlyTested(old, rule))) return [];
  const access = old && accessOf(wrapped(old));
  if (!access) return row.table.fields.map((field) => ({ start, row, links: [], field }));
  return [followDots(start, row, access.name.text, access, rule)];
}
