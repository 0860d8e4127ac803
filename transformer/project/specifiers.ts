import type ts from "typescript";
import type { TypeScript } from "./config.js";

/** The string in a node that names a module, if the node is any kind of import or re-export. */
export function specifierOf(compiler: TypeScript, node: ts.Node): ts.StringLiteralLike | undefined {
  const candidate = moduleOperand(compiler, node);
  return candidate && compiler.isStringLiteralLike(candidate) ? candidate : undefined;
}

function moduleOperand(compiler: TypeScript, node: ts.Node): ts.Node | undefined {
  if (compiler.isImportDeclaration(node) || compiler.isExportDeclaration(node)) return node.moduleSpecifier;
  if (compiler.isExternalModuleReference(node)) return node.expression;
  if (compiler.isModuleDeclaration(node)) return node.name;
  if (compiler.isImportTypeNode(node) && compiler.isLiteralTypeNode(node.argument))
    return node.argument.literal;
  if (!compiler.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const loads =
    callee.kind === compiler.SyntaxKind.ImportKeyword ||
    // Under `import x = require()` in an ES module, TypeScript calls a helper of its own.
    (compiler.isIdentifier(callee) && /^(?:__)?require$/.test(callee.text));
  return loads ? node.arguments[0] : undefined;
}

/** A transformer for emitted JavaScript and declarations that renames the modules they import. */
export function specifierRewriter(
  compiler: TypeScript,
  rewrite: (specifier: string, importer: string) => string,
): <Root extends ts.SourceFile | ts.Bundle>(context: ts.TransformationContext) => ts.Transformer<Root> {
  return (context) => (root) => {
    if (!compiler.isSourceFile(root)) return root;
    const specifiers = new Set<ts.Node | undefined>();
    const visit = (node: ts.Node): ts.Node => {
      if (compiler.isStringLiteralLike(node) && specifiers.has(node)) {
        const text = rewrite(node.text, root.fileName);
        return text === node.text
          ? node
          : compiler.setTextRange(context.factory.createStringLiteral(text), node);
      }
      specifiers.add(specifierOf(compiler, node));
      return compiler.visitEachChild(node, visit, context);
    };
    return compiler.visitEachChild(root, visit, context);
  };
}
