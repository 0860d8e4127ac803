import type { CompletionItem } from "@volar/language-service";
import { isLink } from "../../../ruleset-lang/analysis/model/result.js";
import type { Field, Link, Table } from "../../../ruleset-lang/schema/schema.js";
import { typeOf } from "./describe.js";
import { KEYWORD_DOCS } from "./keywords.js";

/** Values of the protocol's `CompletionItemKind`. */
export const KINDS = { method: 2, field: 5, tag: 6, keyword: 14, link: 18, table: 22 } as const;

export interface Completions {
  readonly items: CompletionItem[];
  /** Whether ordinary TypeScript can stand here too. */
  readonly allowsTypeScript?: boolean;
}

/** The sort text starts with "0", which puts the item before TypeScript's, whose sort texts start at "10". */
export function item(
  label: string,
  kind: keyof typeof KINDS,
  detail?: string,
  documentation?: string,
): CompletionItem {
  return {
    label,
    kind: KINDS[kind],
    detail,
    documentation,
    sortText: `0${kind === "keyword" || kind === "method" ? 1 : 0}${label}`,
  };
}

export function tableItem({ name, doc }: Table, detail = "table"): CompletionItem {
  return item(name, "table", detail, doc);
}

export function memberItem(table: Table, member: Field | Link): CompletionItem {
  return item(
    member.name,
    isLink(member) ? "link" : "field",
    `${table.name}.${member.name} ${typeOf(member)}`,
    member.doc,
  );
}

export function keywordItems(words: readonly string[]): CompletionItem[] {
  return words.map((word) => item(word, "keyword", undefined, KEYWORD_DOCS.get(word)));
}

/** The first item with each label. */
export function distinct(items: readonly CompletionItem[]): CompletionItem[] {
  const seen = new Set<string>();
  return items.filter(({ label }) => seen.size < seen.add(label).size);
}
