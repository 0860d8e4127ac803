import type ts from "typescript";
import type { Table } from "../../schema/schema.js";
import { ambiguousField } from "../../diagnostics/ruleset/names.js";
import { ambiguousTable } from "../../diagnostics/ruleset/rules.js";
import type { Name } from "../../syntax/tree.js";
import { isLink, type Member, type Tag } from "../model/result.js";
import { type Scope, warnIfHiding } from "./scope.js";

export type Meaning =
  | { readonly kind: "declared"; readonly declaration: ts.Identifier }
  | { readonly kind: "tag"; readonly tag: Tag }
  | { readonly kind: "table"; readonly table: Table }
  | ({ readonly kind: "member" } & Member)
  /** `mistake` has been reported. */
  | { readonly kind: "rule_context" | "after_commit" | "global" | "mistake" };

/**
 * What a bare name in a rule stands for.
 * @param shorthand the key that the name is as well, which a fix must keep
 */
export function meaningOf(name: Name, scope: Scope, shorthand?: string): Meaning {
  const { rule, frame, names } = scope;
  const { vocabulary, report } = rule.file;
  const { text } = name;
  const declaration = names.find(text);
  if (declaration) {
    warnIfHiding(rule, declaration);
    return { kind: "declared", declaration };
  }
  const tag = frame.findTag(text);
  if (tag) return { kind: "tag", tag };
  if (text === "rule_context" || text === "after_commit") return { kind: text };

  if (vocabulary.isTable(text)) {
    const table = tableCalled(name, rule.anchor?.table, scope);
    return table ? { kind: "table", table } : { kind: "mistake" };
  }
  const owners = vocabulary.owners(text, rule.owners);
  if (owners.length === 0) return { kind: "global" };
  const near = owners.length === 1 ? owners : nearOwners(text, owners, scope);
  if (near.length === 1) return { kind: "member", ...near[0] };
  // With no anchor, what is wrong has been reported at the header.
  if (rule.anchor || !rule.syntax.header) {
    report(ambiguousField, name, near.length > 1 ? near : owners, shorthand ? `${shorthand}: ` : "");
  }
  return { kind: "mistake" };
}

/** The table of a name that some table has, unless that is ambiguous. */
export function tableCalled(name: Name, near: Table | undefined, { rule }: Scope): Table | undefined {
  const tables = rule.file.vocabulary.tablesCalled(name.text, near);
  if (tables.length === 1) return tables[0];
  rule.file.report(ambiguousTable, name, tables);
  return undefined;
}

/** The owners that are the anchor's table, or one that an enclosing head ends in. */
function nearOwners(name: string, owners: readonly Member[], { rule, frame }: Scope): Member[] {
  const tables = new Set(rule.anchor ? [rule.anchor.table] : []);
  for (const { ends } of frame.outward()) for (const { row } of ends) tables.add(row.table);
  // Asking the few near tables is quicker than going through the owners of a field such as `name`.
  return [...tables].flatMap((table) => {
    const member = rule.file.vocabulary.member(table, name);
    const isOwner =
      member && isLink(member) === isLink(owners[0].member) && (rule.owners?.has(table) ?? true);
    return isOwner ? [{ table, member }] : [];
  });
}
