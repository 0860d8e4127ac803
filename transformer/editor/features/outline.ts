import type { DocumentSymbol, SymbolKind } from "@volar/language-service";
import ts from "#typescript";
import type { Analysis } from "../../../ruleset-lang/analysis/model/result.js";
import { isImplied, type Schema } from "../../../ruleset-lang/schema/schema.js";
import type { Range } from "../../../ruleset-lang/syntax/tree.js";
import type { DialectCode } from "../core/dialect-code.js";
import type { Document } from "../core/workspace.js";
import { typeOf } from "./describe.js";

/** Values of the protocol's `SymbolKind`. */
const KINDS = {
  ruleset: 3,
  class: 5,
  link: 7,
  field: 8,
  function: 12,
  variable: 13,
  index: 20,
  table: 23,
  rule: 24,
} as const;

interface Entry {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly detail?: string;
  readonly at: Range;
  readonly whole?: Range;
  readonly children?: Entry[];
}

export function outlineOf({ parsed, analysis }: DialectCode, document: Document): DocumentSymbol[] {
  const range = ({ start, end }: Range): DocumentSymbol["range"] => ({
    start: document.positionAt(start),
    end: document.positionAt(end),
  });
  const symbols = (entries: Entry[]): DocumentSymbol[] =>
    entries
      .filter(({ name }) => name !== "")
      .sort((a, b) => a.at.start - b.at.start)
      .map(({ at, whole = at, children = [], ...rest }) => ({
        ...rest,
        range: range(whole),
        selectionRange: range(at),
        children: symbols(children),
      }));
  return symbols(
    parsed ? schemaEntries(parsed.schema) : [...rulesetEntries(analysis!), ...declarations(analysis!)],
  );
}

function schemaEntries({ tables, indexes, relationships }: Schema): Entry[] {
  const entries = tables.map(({ name, span, fields, links }): Entry => {
    const members = [
      ...fields,
      ...links.filter(({ hidden, relationship }) => !hidden && isImplied(relationship)),
    ];
    const children = members.map((member) => ({
      name: member.name,
      kind: "inverse" in member ? KINDS.link : KINDS.field,
      detail: typeOf(member),
      at: member.span,
    }));
    const end = children.reduce((last, { at }) => Math.max(last, at.end), span.end);
    return { name, kind: KINDS.table, at: span, whole: { start: span.start, end }, children };
  });
  const declared = [...indexes, ...relationships].filter((each) => !isImplied(each));
  return [
    ...entries,
    ...declared.map((each) => ({
      name: each.name,
      kind: "fields" in each ? KINDS.index : KINDS.link,
      at: each.span,
    })),
  ];
}

function rulesetEntries({ rulesets, text }: Analysis): Entry[] {
  return rulesets.map(({ name, syntax, rules }) => ({
    name,
    kind: KINDS.ruleset,
    at: syntax.name,
    whole: syntax,
    children: rules.map(({ name, syntax: whole, syntax: { label, header, body } }) => ({
      name,
      kind: KINDS.rule,
      // The header of a form ends with the `=` or `,` before its expression.
      detail: header && text.slice(header.start, header.end).replace(/\s*=$/, "").replace(/,$/, ")"),
      at: label ?? header ?? body,
      whole,
    })),
  }));
}

function declarations({ syntax }: Analysis): Entry[] {
  const nodes = syntax?.tree.statements.flatMap((node): readonly ts.Node[] =>
    ts.isVariableStatement(node) ? node.declarationList.declarations : [node],
  );
  return (nodes ?? []).flatMap((node) => {
    const { name } = node as ts.NamedDeclaration;
    if (!name || !ts.isIdentifier(name)) return [];
    const kind = ts.isFunctionDeclaration(node)
      ? KINDS.function
      : ts.isVariableDeclaration(node)
        ? KINDS.variable
        : KINDS.class;
    return {
      name: name.text,
      kind,
      at: { start: name.getStart(), end: name.end },
      whole: { start: node.getStart(), end: node.end },
    };
  });
}
