import ts from "#typescript";
import { isRelative } from "./resolve.js";
import { isDialect } from "./sources.js";

/**
 * Makes `import()` of a program's own sources go through `require`. Node would load them a second time, as
 * ES modules, and a schema must be loaded once.
 */
export const requireOwnSources: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const { factory } = context;
  const call = (target: ts.Expression, method: string, ...args: ts.Expression[]): ts.Expression =>
    factory.createCallExpression(factory.createPropertyAccessExpression(target, method), undefined, args);

  const visit = (node: ts.Node): ts.Node => {
    if (!ts.isCallExpression(node) || !importsOwnSource(node)) return ts.visitEachChild(node, visit, context);
    const load = factory.createCallExpression(factory.createIdentifier("require"), undefined, node.arguments);
    const later = factory.createArrowFunction(undefined, undefined, [], undefined, undefined, load);
    return ts.setTextRange(call(call(factory.createIdentifier("Promise"), "resolve"), "then", later), node);
  };
  return (file) => ts.visitEachChild(file, visit, context);
};

function importsOwnSource({ expression, arguments: args }: ts.CallExpression): boolean {
  const [specifier] = args;
  if (expression.kind !== ts.SyntaxKind.ImportKeyword || args.length !== 1) return false;
  if (!ts.isStringLiteralLike(specifier)) return false;
  return isDialect(specifier.text) || (isRelative(specifier.text) && !/\.m[jt]s$/.test(specifier.text));
}
