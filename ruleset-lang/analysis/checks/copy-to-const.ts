// The quick fix for an effect that reads a value late.

import ts from "#typescript";
import type { Fix } from "../../diagnostics/diagnostic.js";
import { isMany, type Row } from "../model/plan.js";
import { isLink } from "../model/result.js";
import { accessOf, isInList, wrapped } from "../names/nodes.js";
import type { CheckedRule, Path } from "./checked-rule.js";
import { isWithin } from "./control-flow.js";
import { lineageOf } from "./rows.js";

/** A call of `after_commit`, and the function that it is given. */
export interface Effect {
  readonly call: ts.CallExpression;
  readonly work: ts.ArrowFunction | ts.FunctionExpression;
}

/** Copies the value to a `const` above the effect, or above a removal that comes first in the same block. */
export function copyFix(
  read: Path,
  removed: Path | undefined,
  { call, work }: Effect,
  rule: CheckedRule,
): Fix[] {
  const { file } = rule;
  const statement = call.parent;
  const aggregate = ts.findAncestor(
    read.node,
    (node) => isWithin(node, work) && rule.draft.aggregateNodes.has(node),
  );
  const value = aggregate ?? valueOf(read);
  if (!value || !ts.isExpressionStatement(statement) || !isWithin(work, call) || !canMove(value, work, rule))
    return [];
  const removal =
    removed && removed.end <= call.pos
      ? ts.findAncestor(removed.node, (node) => node.parent === statement.parent)
      : statement;
  if (!removal) return [];

  const base = aggregate ? rule.draft.aggregateNodes.get(aggregate)!.name : read.member!.text;
  const name = rule.unusedName(
    `saved${base.replace(/(?:^|_+)(.)/gu, (_, letter: string) => letter.toUpperCase())}`,
  );
  const [first, start] = [file.startOf(removal), file.startOf(statement)];
  const indent = /(?:^|\r?\n)[ \t]*$/.exec(file.text.slice(removal.pos, first))?.[0] || " ";
  // An arrow's short body is skipped when its path has no row. The copy is then `undefined`.
  const isSkipped =
    !aggregate && lineageOf(read.row).some((row) => rule.openerOf(row)?.expression === work.body);
  const [open, close] = isInList(statement) ? ["", ""] : ["{ ", " }"];
  return [
    rule.fix(
      `Copy '${rule.textOf(value)}' to a const`,
      { start: first, end: first, text: `${open}const ${name} = ${rule.textOf(value)};${indent}` },
      { start, end: start, text: isSkipped ? `if (${name} !== undefined) ` : "" },
      value === read.node ? rule.replacePath(read, name) : { ...file.rangeOf(value), text: name },
      { start: statement.end, end: statement.end, text: close },
    ),
  ];
}

/** The plain value that a path gives. A row or a container would still be read late through its copy. */
function valueOf({ node, target }: Path): ts.Node | undefined {
  if (!target) return undefined;
  if (!isLink(target)) return node;
  const access = accessOf(wrapped(node));
  return target.many && access?.name.text === "size" ? access : undefined;
}

/** Whether a value means the same outside the effect: it uses none of the effect's own loops, tags or variables. */
function canMove(value: ts.Node, work: ts.Node, rule: CheckedRule): boolean {
  const isOutside = (row: Row): boolean => {
    const head = rule.openerOf(row);
    if (!head || !isWithin(head.expression, work) || isWithin(head.expression, value)) return true;
    return !isMany(row) && row.name === row.table.name && isWithin(value, head.expression);
  };
  const declared = rule.nodes.filter(
    (node) =>
      isWithin(node, work) &&
      (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)),
  );
  const names = new Set(declared.map((node) => (node as ts.VariableDeclaration).name.getText()));
  return (
    rule.pathsIn(value).every(({ row }) => lineageOf(row).every(isOutside)) &&
    !rule.nodes.some((node) => ts.isIdentifier(node) && isWithin(node, value) && names.has(node.text))
  );
}
