import ts from "#typescript";

/** The initialiser of the `const` that a name refers to, in the rule or at the top of the file. */
export function constantValueOf({ text, parent }: ts.Identifier): ts.Expression | undefined {
  for (let scope: ts.Node | undefined = parent; scope; scope = scope.parent) {
    if (ts.isFunctionLike(scope) && scope.parameters.some(({ name }) => name.getText() === text)) break;
    const statements: readonly ts.Statement[] =
      ts.isBlock(scope) || ts.isSourceFile(scope) ? scope.statements : [];
    for (const { declarationList: list } of statements.filter(ts.isVariableStatement)) {
      const found = list.declarations.find(({ name }) => ts.isIdentifier(name) && name.text === text);
      if (found) return list.flags & ts.NodeFlags.Const ? found.initializer : undefined;
    }
  }
  return undefined;
}
