import ts from "#typescript";
import { Declarations } from "./declarations.js";
import type { Scope } from "./scope.js";

/**
 * Whether what is called is the built-in function of one of these names. A function that the file declares, imports
 * or adds to the globals comes first. A field may have the name, since no field can be called.
 */
export function isBuiltIn(callee: ts.Node, known: readonly string[], { rule, names }: Scope): boolean {
  if (!ts.isIdentifier(callee) || !known.includes(callee.text)) return false;
  const { file } = rule;
  if (names.find(callee.text) || file.prefixOf(file.nameOf(callee))) return false;
  return !file.syntax.tree.statements.some((statement) => declaresGlobal(statement, callee.text));
}

function declaresGlobal(node: ts.Statement, name: string): boolean {
  if (!ts.isModuleDeclaration(node) || !(node.flags & ts.NodeFlags.GlobalAugmentation)) return false;
  return (
    !!node.body && ts.isModuleBlock(node.body) && !!new Declarations().addAll(node.body.statements).find(name)
  );
}
