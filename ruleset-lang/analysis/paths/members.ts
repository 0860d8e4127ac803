// What a rule does with the row that a path has reached.

import ts from "#typescript";
import { ROW_MEMBERS } from "../../schema/members.js";
import type { Link, Table } from "../../schema/schema.js";
import { fieldOfContainer, optionalAssigned, valueLinked } from "../../diagnostics/ruleset/paths.js";
import { removedAnchorWritten } from "../../diagnostics/ruleset/rules.js";
import type { Name } from "../../syntax/tree.js";
import { rangeOfChain } from "./chain.js";
import { isElementWritten, isPeekedAt } from "./collections.js";
import { planUpdate } from "./inserts.js";
import { acceptMark } from "./marks.js";
import {
  accessOf,
  callOf,
  followsOpenStatement,
  isBeforeQuestionDot,
  linkMethodOf,
  shorthandOf,
  unwrap,
  wrapped,
  writeOf,
} from "../names/nodes.js";
import type { PathUse, Row } from "../model/plan.js";
import { isLink, type Member, targetOf } from "../model/result.js";
import { checkRowUse } from "./row-uses.js";
import type { Scope } from "../names/scope.js";
import { isJustATag, type WrittenPath } from "./steps.js";
import { CONTAINER_MEMBERS, QUERY_METHODS, reportUnknownMember } from "./unknown-members.js";

export function planPathUse(path: WrittenPath, row: Row, scope: Scope): void {
  const { rule } = scope;
  const { parts, length } = path;
  const last = parts.at(length);
  const range = rangeOfChain(parts, last ? length : length - 1);
  if (parts[0].prefix?.mark !== undefined) acceptMark(rule, range, markedBy(path, scope));
  if (!last) checkRowUse(path, row, scope);
  const view = last && planMember(row.table, last.name, last.node, row, scope);
  // The tag of an optional step is a variable that may be null, which a plain dot does not test.
  const isOptional = row.isOptional && (!isJustATag(path) || isBeforeQuestionDot(parts[length - 1].node));
  if (isOptional && view === "link") {
    const { name } = accessOf(last!.node)!;
    rule.constructs.push({
      kind: "replacement",
      start: range.end,
      end: rule.file.nameOf(name).start,
      text: "?.",
    });
  }
  rule.constructs.push({
    kind: "path",
    start: range.start,
    end: range.end,
    row,
    stepsEnd: length > 0 ? parts[length - 1].name.end : parts[0].name.start,
    member: last?.name,
    isOptional,
    view,
    peek: last && !row.isOptional ? peekOf(last.node, scope) : undefined,
    shorthand: shorthandOf(parts[0].node),
  });
  // A `for` head is replaced by its loops, and `count` has no need to look at a row.
  if (last || !isOnlyCounted(parts[length - 1].node, scope)) row.isUsed = true;
}

function peekOf(node: ts.Node, { rule }: Scope): PathUse["peek"] {
  if (!rule.fieldNodes.get(node)?.field.array || !isPeekedAt(node)) return undefined;
  return { needsSemicolon: followsOpenStatement(node, rule.file.text) };
}

function isOnlyCounted(node: ts.Node, { frame }: Scope): boolean {
  const { parent } = wrapped(node);
  if (frame.kind === "for") return ts.isIfStatement(parent);
  if (frame.kind !== "aggregate" || !ts.isCallExpression(parent) || parent.end !== frame.reach.end)
    return false;
  return (
    ts.isIdentifier(parent.expression) &&
    parent.expression.text === "count" &&
    unwrap(parent.arguments[0]) === node
  );
}

/** The field or link that a path ends in. */
function markedBy({ parts, steps, length, isBare }: WrittenPath, { rule }: Scope): Member | undefined {
  const { table, link, at } = steps.at(-1)!;
  const member =
    length < parts.length ? rule.file.vocabulary.member(table, parts[length].name.text) : undefined;
  if (member) return { table, member };
  const endsInLink =
    link && at === length - 1 && (isBare || !parts[at].prefix?.arrow || link.name !== table.name);
  return endsInLink ? { table: link.from, member: link } : undefined;
}

/** @param row absent for a row that was reached by ordinary property access */
export function planMember(
  table: Table,
  name: Name,
  node: ts.Node,
  row: Row | undefined,
  scope: Scope,
): PathUse["view"] {
  const { rule } = scope;
  const { file } = rule;
  const member = file.vocabulary.member(table, name.text);
  const call = callOf(node);
  const method = ROW_MEMBERS.find((known) => known === name.text || `$${known}` === name.text);
  // No field can be called, so a call means the method whose name it took.
  if (method && (call || !member)) {
    if (call && planMethod(table, method, call, scope)) checkWritable(row, name, scope);
    return member ? "moved" : undefined;
  }
  if (!member) return void reportUnknownMember(table, name, node, file);

  file.refer(name, targetOf({ table, member }), shorthandOf(node) !== undefined);
  const isElement = !isLink(member) && member.array && isElementWritten(node);
  const isRelinked = isLink(member) && linkMethodOf(node) !== undefined;
  const write = isElement ? "update" : isRelinked ? "set" : writeOf(node);
  if (write !== "set") rule.read(table, member);
  if (write) {
    rule.write(table, member);
    checkWritable(row, name, scope);
    if (!isRelinked && ts.isOptionalChain(node)) file.report(optionalAssigned, file.rangeOf(node));
  }
  if (isLink(member)) planLink(member, name, node, write !== undefined, scope);
  else if (row) rule.fieldNodes.set(node, { row, field: member });
  if (isElement) return "elements";
  return isRelinked && !member.many ? "link" : undefined;
}

function planLink(link: Link, name: Name, node: ts.Node, isWritten: boolean, scope: Scope): void {
  const { file } = scope.rule;
  const { keys, child } = link.relationship;
  if (isWritten && keys) file.report(valueLinked, name, link, `${child.from.name}.${keys[0].child.name}`);
  const access = isWritten ? undefined : accessOf(wrapped(node));
  if (!access || ts.isPrivateIdentifier(access.name)) return;
  const next = file.nameOf(access.name);
  const isOfContainer =
    CONTAINER_MEMBERS.includes(next.text) || (QUERY_METHODS.includes(next.text) && callOf(access));
  if (!link.many) planMember(link.to, next, access, undefined, scope);
  else if (file.vocabulary.member(link.to, next.text) && !isOfContainer) {
    file.report(fieldOfContainer, next, link, next.text, name.end);
  }
}

/** Notes what a row's method changes, and tells whether it changes anything. */
function planMethod(table: Table, method: string, call: ts.CallExpression, { rule }: Scope): boolean {
  if (method === "remove") {
    rule.removes.add(table);
  } else if (method === "update") {
    planUpdate(table, call, call.arguments[0], rule);
  } else if (method === "connect" || method === "disconnect") {
    const other = call.arguments[0] && rule.rowNodes.get(unwrap(call.arguments[0]))?.table;
    const links = table.links.filter(({ to, relationship }) => !relationship.keys && to === (other ?? to));
    for (const link of links) rule.write(table, link);
  } else {
    return false;
  }
  return true;
}

function checkWritable(row: Row | undefined, at: Name, { rule }: Scope): void {
  if (row && row === rule.anchor && rule.event === "on_delete") {
    rule.file.report(removedAnchorWritten, at, row.table.name);
  }
}
