import ts from "#typescript";
import { optionsFor } from "../../project/config.js";
import { readSource } from "../../project/sources.js";
import type { Format } from "../../project/transpile.js";
import { packageType } from "./package-type.js";

/**
 * The module format of a program's first file. Every other source takes the format of its importer (`import`
 * loads it as an ES module, and `require` as CommonJS), so that a schema is never loaded in both formats.
 */
export function entryFormat(file: string): Format {
  if (file.endsWith(".cts")) return "commonjs";
  const type = packageType(file);
  if (file.endsWith(".mts") || type === "module") return "module";

  const source = ts.createSourceFile(file, readSource(file)?.text ?? "", ts.ScriptTarget.Latest);
  if (needsModule(source)) return "module";
  if (/\b(?:require\b|module\.exports|__dirname|__filename)/.test(source.text)) return "commonjs";
  const { module = ts.ModuleKind.None } = optionsFor(file);
  const bundled =
    module === ts.ModuleKind.Preserve || (module >= ts.ModuleKind.ES2015 && module <= ts.ModuleKind.ESNext);
  return type === undefined || bundled ? "module" : "commonjs";
}

/** Whether there is an `import.meta`, or an `await` outside any function. */
function needsModule(node: ts.Node, inFunction = false): boolean {
  if (ts.isMetaProperty(node)) return node.keywordToken === ts.SyntaxKind.ImportKeyword;
  if (!inFunction && awaits(node)) return true;
  return ts.forEachChild(node, (child) => needsModule(child, inFunction || ts.isFunctionLike(node))) ?? false;
}

function awaits(node: ts.Node): boolean {
  if (ts.isForOfStatement(node)) return node.awaitModifier !== undefined;
  if (ts.isVariableDeclarationList(node))
    return (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return ts.isAwaitExpression(node);
}
