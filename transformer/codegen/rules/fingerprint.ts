// What a store knows a piece of a ruleset by. Stores hold fingerprints, so a change to how they are made keeps
// the firings of rules without a label from running after an upgrade.

import { createHash } from "node:crypto";
import ts from "#typescript";
import type { Analysis, Reference } from "../../../ruleset-lang/analysis/model/result.js";
import type { Dialect, Range } from "../../../ruleset-lang/syntax/tree.js";
import { qualifiedName } from "../rows/definition.js";

/** The numbers of the kinds differ between versions of TypeScript, and their names do not. */
const KIND_NAMES = new Map(
  Object.entries(ts.SyntaxKind).flatMap(([name, kind]) =>
    typeof kind === "number" && !/^(?:First|Last)/.test(name) ? [[kind, name] as const] : [],
  ),
);

/**
 * Fingerprints the code of one file: a hash of its syntax tree, followed by the names that the hash leaves
 * out because a migration may rename them. Those are `table`, `table/member`, and `/property` for a property
 * whose table is not known. Layout, comments, quotes and needless brackets make no difference.
 */
export class Fingerprints {
  private readonly references = new Map<number, Reference>();
  private readonly tablesByClass = new Map<string, string>();
  private readonly tree: ts.SourceFile;
  private readonly dialect: Dialect;
  private readonly declarations: ReadonlyMap<string, ts.Node>;

  constructor({ syntax, references, vocabulary }: Analysis) {
    this.tree = syntax!.tree;
    this.dialect = syntax!.dialect;
    this.declarations = declarationsIn(this.tree);
    for (const reference of references) this.references.set(reference.start, reference);
    for (const table of vocabulary.tables) {
      this.tablesByClass.set(table.className, qualifiedName(table));
    }
  }

  /**
   * @param range a block or an expression
   * @param withDeclarations whether to include the file's own constants and functions that it uses, directly or not
   */
  of(range: Range, withDeclarations = false): string {
    const unseen = new Set(withDeclarations ? this.declarations.values() : []);
    const names = new Map<string, number>();
    const numbered = (name: string): string => `$${names.get(name) ?? names.set(name, names.size).size - 1}`;
    const parts: string[] = [];
    // A stack and no recursion, since a long sum or chain of calls is a deep tree.
    const pending: (ts.Node | string)[] = [this.nodeAt(range)];
    for (let next; (next = pending.pop()) !== undefined;) {
      if (typeof next === "string") parts.push(next);
      else for (const part of this.expand(next, numbered).reverse()) pending.push(part);
      const declaration = typeof next !== "string" && this.declarationOf(next);
      if (declaration && unseen.delete(declaration)) pending.push(declaration);
    }
    const hash = createHash("sha256").update(parts.join(" ")).digest("hex").slice(0, 12);
    return [hash, ...names.keys()].join(" ");
  }

  /** It goes by the name alone. A local name that hides one of the file's merely makes the fingerprint cover more. */
  private declarationOf(node: ts.Node): ts.Node | undefined {
    if (!ts.isIdentifier(node) || !this.declarations.has(node.text)) return undefined;
    const isMember = isProperty(node) || this.references.has(node.getStart(this.tree));
    return isMember ? undefined : this.declarations.get(node.text);
  }

  /** The innermost node that covers the range, without its semicolon. */
  private nodeAt({ start, end }: Range): ts.Node {
    const covering = (node: ts.Node): ts.Node | undefined =>
      node.pos <= start && end <= node.end ? node : undefined;
    let node: ts.Node = this.tree;
    for (let inner; (inner = ts.forEachChild(node, covering));) node = inner;
    return ts.isExpressionStatement(node) ? node.expression : node;
  }

  private expand(node: ts.Node, numbered: (name: string) => string): (ts.Node | string)[] {
    if (ts.isParenthesizedExpression(node)) return [node.expression];
    if (ts.isParenthesizedTypeNode(node)) return [node.type];
    if (ts.isIdentifier(node)) return this.identifier(node, numbered);
    // Renaming `a` can turn `{ a }` into `{ a: b }`, so the short forms count as the long ones.
    if (ts.isShorthandPropertyAssignment(node)) {
      const key = numbered(`/${node.name.text}`);
      return ["PropertyAssignment(", key, node.name, ...childrenOf(node).slice(1), ")"];
    }
    if (
      ts.isBindingElement(node) &&
      ts.isObjectBindingPattern(node.parent) &&
      !node.propertyName &&
      !node.dotDotDotToken
    ) {
      return ["BindingElement(", numbered(`/${node.name.getText(this.tree)}`), ...childrenOf(node), ")"];
    }
    if (ts.isStringLiteralLike(node)) {
      return [
        isProperty(node) && /^[\p{ID_Continue}$]+$/u.test(node.text)
          ? numbered(`/${node.text}`)
          : JSON.stringify(node.text),
      ];
    }
    const children = childrenOf(node).filter((child) => !ts.isEmptyStatement(child));
    if (ts.isBlock(node) && children.length === 1) return children;
    const isPathLoop = ts.isIfStatement(node) && this.dialect.pathLoops.has(node.getStart(this.tree));
    const clauses = isPathLoop ? this.dialect.loopClauses.get(node.getStart(this.tree)) : undefined;
    const { text, operator } = node as { text?: string; operator?: ts.SyntaxKind };
    return [
      `${isPathLoop ? "PathLoop" : KIND_NAMES.get(node.kind)}(`,
      ...(clauses?.keys.map(({ isDescending }) => (isDescending ? "desc" : "asc")) ?? []),
      ...(text === undefined ? [] : [JSON.stringify(text)]),
      ...(operator === undefined ? [] : [KIND_NAMES.get(operator)!]),
      ...children,
      ")",
    ];
  }

  /** The tree has only the name. What the dialect wrote round it was masked. */
  private identifier(node: ts.Identifier, numbered: (name: string) => string): string[] {
    const start = node.getStart(this.tree);
    const { prefixes, clauses, namedArguments } = this.dialect;
    const { arrow, mark, scan, tag } = prefixes.get(start) ?? {};
    const before = [arrow && "->", mark !== undefined && "@", scan && "/", tag && `${tag.text}:`];
    const renameable =
      this.schemaName(start) ?? (isProperty(node) ? `/${node.text}` : this.tablesByClass.get(node.text));
    return [
      before.filter(Boolean).join("") +
        (renameable ? numbered(renameable) : (clauses.get(start) ?? node.text)),
      ...(namedArguments.get(start) ?? []).map((name) =>
        numbered(this.schemaName(name.start) ?? `/${name.text}`),
      ),
    ];
  }

  private schemaName(start: number): string | undefined {
    const reference = this.references.get(start);
    if (!reference || reference.kind === "tag") return undefined;
    const table = qualifiedName(reference.table);
    if (reference.kind === "table") return table;
    return `${table}/${reference.kind === "field" ? reference.field.name : reference.link.name}`;
  }
}

/** What the file declares at its top level, by name. */
function declarationsIn({ statements }: ts.SourceFile): Map<string, ts.Node> {
  const declarations = statements.flatMap((node): readonly ts.NamedDeclaration[] => {
    if (ts.isVariableStatement(node)) return node.declarationList.declarations;
    return ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || ts.isEnumDeclaration(node)
      ? [node]
      : [];
  });
  const namesOf = ({ name }: ts.NamedDeclaration): string[] => {
    if (name && ts.isIdentifier(name)) return [name.text];
    return name ? childrenOf(name).filter(ts.isBindingElement).flatMap(namesOf) : [];
  };
  return new Map(declarations.flatMap((node) => namesOf(node).map((name) => [name, node] as const)));
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** Whether `node` is the name in `a.name`, `a["name"]`, `{ name: a }` or `const { name: a } = b`. */
function isProperty(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isElementAccessExpression(parent))
    return parent.argumentExpression === node && !ts.isIdentifier(node);
  if (ts.isBindingElement(parent)) return parent.propertyName === node;
  return (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
}
