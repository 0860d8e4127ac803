// The keys and the limit of a `for (path)`.

import ts from "#typescript";
import { typeOf } from "../../../runtime/field-types/index.js";
import { badLimit, badSortKey } from "../../diagnostics/ruleset/ordering.js";
import type { Ordering, SortKey } from "../model/plan.js";
import { isLink } from "../model/result.js";
import { hasOperator, unwrap, withoutAssertions } from "../names/nodes.js";
import type { Scope } from "../names/scope.js";
import { isCollection, memberAt } from "../paths/collections.js";
import type { LoopClauses } from "../../syntax/tree.js";
import { enumValuesOf } from "./field-values.js";
import { planValue } from "./values.js";

/** The head as the tree has it: the path, then each key, then the limit. */
export function splitHead(head: ts.Expression, clauses: LoopClauses | undefined): ts.Expression[] {
  const count = clauses ? clauses.keys.length + Number(clauses.hasLimit) : 0;
  const parts: ts.Expression[] = [];
  for (; parts.length < count && hasOperator(head, ts.SyntaxKind.CommaToken); head = head.left)
    parts.push(head.right);
  return [head, ...parts.reverse()];
}

/**
 * @param parts what follows the path
 * @param head has the loop's rows, which a key is read from. The limit is read once, so it has only `outer`
 */
export function planOrdering(
  clauses: LoopClauses,
  parts: readonly ts.Expression[],
  head: Scope,
  outer: Scope,
): Ordering {
  const keys = parts.slice(0, clauses.keys.length).map((key, i) => {
    planValue(key, head);
    return sortKeyOf(key, clauses.keys[i].isDescending, head);
  });
  const limit = parts.at(clauses.keys.length);
  return { keys, limit: limit && planLimit(limit, outer), words: clauses.words };
}

/** @param key an expression that has been planned */
export function sortKeyOf(key: ts.Expression, isDescending: boolean, scope: Scope): SortKey {
  const { file, rowNodes } = scope.rule;
  const range = file.rangeOf(key);
  const member = memberAt(key, scope);
  const field = member && !isLink(member) ? member : undefined;
  if (isCollection(key, scope)) file.report(badSortKey, range, file.textOf(range), "an array or a container");
  else if (member !== field || rowNodes.has(withoutAssertions(key)))
    file.report(badSortKey, range, file.textOf(range), "a row");
  else if (field && typeOf(field).kind === "json") file.report(badSortKey, range, file.textOf(range), "JSON");
  return { ...range, isDescending, order: enumValuesOf(key, scope) };
}

function planLimit(limit: ts.Expression, scope: Scope): Ordering["limit"] {
  const { file } = scope.rule;
  const range = file.rangeOf(limit);
  planValue(limit, scope);
  const value = Number(unwrap(limit).getText());
  if (value < 0 || value % 1 > 0) file.report(badLimit, range, file.textOf(range));
  return range;
}
