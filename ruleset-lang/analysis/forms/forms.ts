// Plans a `derive`, `check` or `when`. Its expression is planned as any value in a rule is, and then examined.

import ts from "#typescript";
import { parseDuration } from "../../../runtime/util/duration.js";
import { badForm, notADuration, notDerived } from "../../diagnostics/ruleset/formulas.js";
import type { Form, Range } from "../../syntax/tree.js";
import type { FormPlan } from "../model/form.js";
import { isLink } from "../model/result.js";
import type { RuleDraft } from "../names/draft.js";
import { hasOperator, isAssignment } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";
import { planBody } from "../statements/statements.js";
import { planValue } from "../statements/values.js";
import { reportHiddenInputs } from "./hidden-inputs.js";
import { findReads, pathOf } from "./reads.js";
import { planRunning } from "./running.js";

interface Parts {
  readonly expression: ts.Expression;
  readonly option?: ts.Expression | undefined;
  readonly blocks: readonly ts.Block[];
}

/** @param statement what TypeScript has made of the masked form */
export function planForm(statement: ts.Statement, scope: Scope): FormPlan | undefined {
  const { rule } = scope;
  const { file, constructs } = rule;
  checkHeader(rule);
  const parts = partsOf(statement, rule);
  if (!parts) return undefined;
  const { expression, option, blocks } = parts;
  const range = file.rangeOf(expression);
  // The parser may have taken what follows a half-typed form for a part of it.
  if ((option ?? expression).end > rule.syntax.end) return undefined;
  if (rule.event !== "derive") constructs.push({ kind: "truth", ...range });
  planValue(expression, scope, true);
  reportHiddenInputs(expression, scope);
  const reads = findReads(expression, rule);
  const running = planRunning(expression, reads, rule);
  if (option) planValue(option, scope, true);
  for (const block of blocks) planBody(block, scope);
  return {
    expression: range,
    option: option && file.rangeOf(option),
    blocks: blocks.map((block) => ({
      start: file.startOf(block),
      end: Math.min(block.end, rule.syntax.end),
    })),
    inputs: reads.map((read) => pathOf(read, () => false)),
    running,
  };
}

function checkHeader({ file, syntax, event, anchor, triggers }: RuleDraft): void {
  const [trigger] = syntax.header!.triggers;
  const [member] = triggers ?? [];
  if (event === "when" && !syntax.label) {
    const hint =
      "Put a label in front, as in 'low: when(...)'. The store remembers under it for which rows the body has run.";
    file.report(badForm, syntax.header!, "A 'when' needs a label.", hint);
  }
  if (!anchor) return;
  if (event !== "derive") {
    if (member) file.report(badForm, trigger, `'${event}' takes a table, not a field.`, usage(event as Form));
  } else if (member && !isLink(member)) {
    if (!member.derived) file.report(notDerived, trigger, anchor.table, member);
  } else if (member || !trigger.member) {
    file.report(badForm, trigger, "'derive' takes a field.", usage("derive"));
  }
}

function partsOf(statement: ts.Statement, rule: RuleDraft): Parts | undefined {
  if (ts.isIfStatement(statement)) return partsOfWhen(statement, rule);
  if (!ts.isExpressionStatement(statement)) return undefined;
  const { expression: whole } = statement;
  if (rule.event === "derive" && isAssignment(whole)) return { expression: whole.right, blocks: [] };
  if (rule.event !== "check" || !ts.isCallExpression(whole)) return wrongParts(rule, rule.syntax.header!);
  const [expression, option, extra] = whole.arguments;
  if (!expression || extra || whole.arguments.some(ts.isSpreadElement))
    return wrongParts(rule, rule.syntax.header!);
  return { expression, option, blocks: [] };
}

function partsOfWhen(
  { expression: head, thenStatement, elseStatement }: ts.IfStatement,
  rule: RuleDraft,
): Parts | undefined {
  // A block that is missing has been reported.
  const blocks = [thenStatement, ...(elseStatement ? [elseStatement] : [])].filter(ts.isBlock);
  if (!hasOperator(head, ts.SyntaxKind.CommaToken)) return { expression: head, blocks };
  const { left: expression, right: options } = head;
  const [property, extra] = ts.isObjectLiteralExpression(options) ? options.properties : [];
  const isFor =
    property && ts.isPropertyAssignment(property) && /^["']?for["']?$/.test(property.name.getText());
  if (!isFor || extra || hasOperator(expression, ts.SyntaxKind.CommaToken))
    return wrongParts(rule, rule.file.rangeOf(options));
  const option = property.initializer;
  const isBadText = ts.isStringLiteralLike(option) && parseDuration(option.text) === undefined;
  const isNegative = ts.isPrefixUnaryExpression(option) && /^-\s*[\d.]*[1-9]/.test(option.getText());
  if (isBadText || isNegative) rule.file.report(notADuration, rule.file.rangeOf(option), option.getText());
  return { expression, option, blocks };
}

function wrongParts({ file, event }: RuleDraft, at: Range): undefined {
  return void file.report(badForm, at, `This is not how '${event}' is written.`, usage(event as Form));
}

function usage(form: Form): string {
  const forms = {
    derive: "derive table.field = expression;",
    check: "check(table, condition, message); The message may be left out.",
    when: 'label: when(table, condition, { for: "30m" }) { ... } else { ... }. The duration and the else may be left out.',
  };
  return `Write: ${forms[form]}`;
}
