import ts from "#typescript";
import { walk } from "./nodes.js";

/** The values that the file itself declares in one scope. Types hide nothing, so they are left out. */
export class Declarations {
  readonly own = new Map<string, ts.Identifier>();

  constructor(readonly outer?: Declarations) {}

  find(name: string): ts.Identifier | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  /** Adds what a declaration, or a statement of this scope, declares. */
  add(node: ts.Node): this {
    if (ts.isIdentifier(node)) {
      if (!this.own.has(node.text)) this.own.set(node.text, node);
    } else if (ts.isImportDeclaration(node)) {
      if (node.importClause) this.addImports(node.importClause);
    } else if (ts.isVariableStatement(node)) {
      this.add(node.declarationList);
    } else if (ts.isVariableDeclarationList(node)) {
      this.addAll(node.declarations);
    } else if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) {
      this.addAll(node.elements);
    } else if (declaresValue(node) && node.name) {
      this.add(node.name);
    }
    return this;
  }

  addAll(nodes: readonly ts.Node[]): this {
    for (const node of nodes) this.add(node);
    return this;
  }

  /** Adds each `var` within a statement, which belongs to the whole function or file. */
  addHoisted(statement: ts.Node): this {
    walk(statement, (node) => {
      if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) this.add(node);
      return (
        !ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isModuleBlock(node)
      );
    });
    return this;
  }

  private addImports({ phaseModifier, name, namedBindings }: ts.ImportClause): void {
    if (phaseModifier === ts.SyntaxKind.TypeKeyword) return;
    if (name) this.add(name);
    if (!namedBindings) return;
    if (ts.isNamespaceImport(namedBindings)) this.add(namedBindings.name);
    else for (const element of namedBindings.elements) if (!element.isTypeOnly) this.add(element.name);
  }
}

const VALUE_DECLARATIONS = new Set([
  ts.SyntaxKind.VariableDeclaration,
  ts.SyntaxKind.BindingElement,
  ts.SyntaxKind.Parameter,
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.FunctionExpression,
  ts.SyntaxKind.ClassDeclaration,
  ts.SyntaxKind.ClassExpression,
  ts.SyntaxKind.EnumDeclaration,
  ts.SyntaxKind.EnumMember,
  ts.SyntaxKind.ModuleDeclaration,
  ts.SyntaxKind.ImportEqualsDeclaration,
]);

function declaresValue(node: ts.Node): node is ts.NamedDeclaration {
  return VALUE_DECLARATIONS.has(node.kind);
}
