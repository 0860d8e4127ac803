// Decides whether a chain of names is a path, and deals with the names that start none.

import ts from "#typescript";
import { misplacedTag, tagOutOfReach, unknownName } from "../../diagnostics/ruleset/names.js";
import { notAPath } from "../../diagnostics/ruleset/paths.js";
import { INSERTING_METHODS } from "../../schema/members.js";
import { type Part, rangeOfChain } from "./chain.js";
import { planInsert } from "./inserts.js";
import { acceptMark } from "./marks.js";
import { type Meaning, meaningOf, tableCalled } from "../names/names.js";
import { accessOf, callOf, shorthandOf, wrapped } from "../names/nodes.js";
import { targetOf } from "../model/result.js";
import type { Scope } from "../names/scope.js";
import type { Start } from "./steps.js";

const MISTAKE = { kind: "mistake" } as const;

/** Where a chain's path starts, or `undefined` if it is no path. */
export function readRoot(parts: readonly Part[], scope: Scope): Start | typeof MISTAKE | undefined {
  const { rule } = scope;
  const { file } = rule;
  const [{ name, prefix, node }] = parts;
  const meaning = prefix?.scan ? scannedTable(parts[0], scope) : meaningOf(name, scope, shorthandOf(node));
  if (meaning.kind === "mistake") return MISTAKE;
  if (meaning.kind === "table" && isInsert(parts)) {
    if (prefix?.tag)
      file.report(misplacedTag, prefix.tag, prefix.tag.text, `${name.text}.${parts[1].name.text}`);
    if (prefix?.mark !== undefined) acceptMark(rule, rangeOfChain(parts), undefined);
    file.refer(name, meaning);
    rule.constructs.push({ kind: "table", ...rangeOfChain(parts, 0), table: meaning.table, as: "class" });
    planInsert(meaning.table, parts[1].name.text, callOf(parts[1].node)!, scope);
    return undefined;
  }
  if (meaning.kind === "tag" || meaning.kind === "table" || meaning.kind === "member") return meaning;

  const arrow = parts.find((part) => part.prefix?.arrow)?.prefix;
  if (prefix || arrow) {
    reportNoPath(parts, meaning, arrow?.start, scope);
    return MISTAKE;
  }
  if (meaning.kind === "global") rule.globals.push(node as ts.Identifier);
  if (meaning.kind === "rule_context") planContext(node, scope);
  if (meaning.kind === "after_commit") {
    rule.constructs.push({ kind: "after commit", ...rangeOfChain(parts, 0), shorthand: shorthandOf(node) });
  }
  return undefined;
}

/** After `/` only a table can stand, whatever else has its name. */
function scannedTable({ name }: Part, scope: Scope): Meaning {
  const { anchor, file } = scope.rule;
  if (!file.vocabulary.isTable(name.text)) {
    file.report(unknownName, name, name.text, "table", file.vocabulary.names("tables"));
    return MISTAKE;
  }
  const table = tableCalled(name, anchor?.table, scope);
  return table ? { kind: "table", table } : MISTAKE;
}

function isInsert([first, second]: readonly Part[]): boolean {
  return (
    !first.prefix?.scan &&
    INSERTING_METHODS.includes(second?.name.text) &&
    !second.prefix &&
    !!callOf(second.node)
  );
}

function reportNoPath(
  parts: readonly Part[],
  meaning: Meaning,
  arrow: number | undefined,
  scope: Scope,
): void {
  const { rule } = scope;
  const { vocabulary, report } = rule.file;
  const [{ name, prefix }] = parts;
  const isMarked = prefix?.mark !== undefined;
  const tag = rule.tags.find((other) => other.name.text === name.text);
  if (meaning.kind === "global" && tag) {
    report(tagOutOfReach, name, name.text, tag.name);
  } else if (meaning.kind === "global") {
    const tags = scope.frame.outward().flatMap(({ tags }) => [...tags.keys()]);
    const names = isMarked
      ? vocabulary.names("fields", "tables", "links")
      : vocabulary.names("tables", "links");
    report(unknownName, name, name.text, isMarked ? "table or field" : "table, link or tag", [
      ...names,
      ...tags,
    ]);
  } else if (arrow !== undefined) {
    report(
      notAPath,
      { start: arrow, end: arrow + 2 },
      "->",
      meaning.kind === "declared" ? name.text : undefined,
    );
  } else if (prefix?.tag) {
    report(misplacedTag, prefix.tag, prefix.tag.text, name.text);
  } else {
    acceptMark(rule, rangeOfChain(parts), undefined);
  }
}

/** `rule_context`, and the anchor's field in `rule_context.old.price`. */
function planContext(node: ts.Node, { rule }: Scope): void {
  rule.usesContext = true;
  const old = accessOf(node);
  const name = old?.name.text === "old" ? accessOf(wrapped(old))?.name : undefined;
  const table = rule.anchor?.table;
  const member = name && table && rule.file.vocabulary.member(table, name.text);
  if (!member) return;
  rule.file.refer(rule.file.nameOf(name), targetOf({ table, member }));
  rule.read(table, member);
}

/** A name under `typeof` in a type. Only its type is wanted, so no row is navigated to. */
export function planTypeQuery({ exprName }: ts.TypeQueryNode, scope: Scope): void {
  const { rule } = scope;
  let root = exprName;
  while (ts.isQualifiedName(root)) root = root.left;
  const name = rule.file.nameOf(root);
  const meaning = meaningOf(name, scope);
  if (meaning.kind === "rule_context") rule.usesContext = true;
  if (meaning.kind !== "tag" && meaning.kind !== "table" && meaning.kind !== "member") return;
  const table = meaning.kind === "tag" ? meaning.tag.table : meaning.table;
  if (!table) return;
  rule.file.refer(name, meaning.kind === "member" ? targetOf(meaning) : meaning);
  rule.tables.add(table);
  const as = meaning.kind === "member" ? "owner" : "row";
  rule.constructs.push({ kind: "table", start: name.start, end: name.end, table, as });
}
