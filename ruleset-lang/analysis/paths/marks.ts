// A rule with no header is anchored by its `@` fields. The anchor is needed to follow any path, so it is
// found first, from the tables alone.

import ts from "#typescript";
import type { Table } from "../../schema/schema.js";
import { markUnderHeader, markWithoutField, noTrigger, twoAnchors } from "../../diagnostics/ruleset/rules.js";
import type { Range } from "../../syntax/tree.js";
import { type Part, readChain } from "./chain.js";
import type { RuleDraft } from "../names/draft.js";
import { walk } from "../names/nodes.js";
import { isLink, type Member } from "../model/result.js";
import type { Scope } from "../names/scope.js";
import { commonTable, type TriggerCandidate } from "../names/triggers.js";

export function anchorAtMarks(body: ts.Block, { rule }: Scope): void {
  const { file } = rule;
  const marked: Part[][] = [];
  /** Each tag's path, up to the step that it tags. */
  const tags = new Map<string, Part[]>();
  walk(body, (node) => {
    const isRoot =
      ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
    const parts = isRoot ? readChain(node, file) : [];
    if (parts[0]?.prefix?.mark !== undefined) marked.push(parts);
    parts.forEach(({ prefix }, i) => prefix?.tag && tags.set(prefix.tag.text, parts.slice(0, i + 1)));
    return true;
  });
  if (marked.length === 0)
    file.report(noTrigger, { start: rule.syntax.start, end: rule.syntax.body.start + 1 });

  const candidatesOf = (parts: readonly Part[], seen: readonly Part[]): readonly TriggerCandidate[] => {
    const [first, ...rest] = parts;
    const definition = seen.includes(first) ? undefined : tags.get(first.name.text);
    const start = definition
      ? candidatesOf(definition, [...seen, first]).map((option) => ({ table: rowOf(option) }))
      : startOf(first, rule);
    // What follows a field or link without an arrow is ordinary property access.
    const lastStep = rest.findLastIndex(({ prefix }) => prefix?.arrow);
    return rest.reduce<readonly TriggerCandidate[]>(
      (options, part, i) =>
        options.flatMap((from) => (i > lastStep && from.member ? [from] : follow(from, part, rule))),
      start,
    );
  };
  const anchor = commonTable(marked.map((parts) => candidatesOf(parts, [])));
  if (anchor) rule.anchorAt(anchor);
  rule.triggers = new Set();
}

function rowOf({ table, member }: TriggerCandidate): Table {
  return member && isLink(member) ? member.to : table;
}

function startOf({ name }: Part, { file, owners }: RuleDraft): readonly TriggerCandidate[] {
  const tables = file.vocabulary.tablesCalled(name.text);
  return tables.length > 0 ? tables.map((table) => ({ table })) : file.vocabulary.owners(name.text, owners);
}

function follow(from: TriggerCandidate, { name, prefix }: Part, { file }: RuleDraft): TriggerCandidate[] {
  const table = rowOf(from);
  const member = file.vocabulary.member(table, name.text);
  if (!prefix?.arrow) return [{ table, member }];
  if (member && isLink(member)) return [{ table: member.to }];
  return file.vocabulary.tablesCalled(name.text, table).map((table) => ({ table }));
}

/** Takes the field that a path marks as a trigger. */
export function acceptMark(rule: RuleDraft, at: Range, marked: Member | undefined): void {
  const { file, anchor, syntax } = rule;
  if (syntax.header) file.report(markUnderHeader, { start: at.start, end: at.start + 1 });
  else if (!marked) file.report(markWithoutField, at, file.textOf(at).slice(1));
  else if (anchor && marked.table !== anchor.table) file.report(twoAnchors, at, anchor.table, marked.table);
  else rule.triggers?.add(marked.member);
}
