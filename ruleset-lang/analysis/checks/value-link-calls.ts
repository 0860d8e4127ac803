// A value link has no `connect` or `disconnect`, which TypeScript reports only as a mismatch of types.

import ts from "#typescript";
import type { Link, Table } from "../../schema/schema.js";
import type { Range } from "../../syntax/tree.js";
import type { Analysis } from "../model/result.js";
import { linkMethodOf, unwrap, walk } from "../names/nodes.js";
import { constantValueOf } from "./constants.js";

/** The value link that a call tries to change, if `at` is the name of its method or its argument. */
export function valueLinkChangedAt(analysis: Analysis, at: Range): Link | undefined {
  const call = linkCallAt(analysis.syntax!.tree, at);
  if (!call) return undefined;
  const holder = (call.expression as ts.PropertyAccessExpression).expression;
  const isValueLink = ({ relationship }: Link): boolean => relationship.keys !== undefined;
  const [table, other] = [
    tableOf(holder, analysis),
    call.arguments[0] && tableOf(call.arguments[0], analysis),
  ];
  if (table) {
    const links = table.links.filter(({ to }) => to === (other ?? to));
    if (links.every(isValueLink)) return links.map((link) => (link.hidden ? link.inverse : link))[0];
  }
  if (!ts.isPropertyAccessExpression(holder)) return undefined;
  return tableOf(holder.expression, analysis)?.links.find(
    (link) => link.name === holder.name.text && isValueLink(link),
  );
}

function linkCallAt(tree: ts.SourceFile, { start, end }: Range): ts.CallExpression | undefined {
  let found: ts.CallExpression | undefined;
  walk(tree, (node) => {
    if (start < node.pos || node.end < end) return false;
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const isAt = [node.expression, ...node.arguments].some((part) => part.end === end);
      if (isAt && linkMethodOf(node.expression.expression)) found = node;
    }
    return true;
  });
  return found;
}

/** The table of the row that an expression gives, as far as that can be told without types. */
function tableOf(expression: ts.Expression, analysis: Analysis): Table | undefined {
  const node = unwrap(expression);
  if (ts.isNonNullExpression(node)) return tableOf(node.expression, analysis);
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const owner = node.expression.expression;
    const named = analysis.vocabulary.tables.find(({ className }) => className === owner.getText());
    return /^(?:insert|get|find)$/.test(node.expression.name.text)
      ? (named ?? tableOf(owner, analysis))
      : undefined;
  }
  const reference = analysis.references.findLast(({ end }) => end === node.end);
  if (reference?.kind === "link") return reference.link.many ? undefined : reference.link.to;
  if (reference?.kind === "table") return reference.table;
  if (reference?.kind === "tag") return reference.tag.table;
  const value = ts.isIdentifier(node) ? constantValueOf(node) : undefined;
  return value && value.end < node.pos ? tableOf(value, analysis) : undefined;
}
