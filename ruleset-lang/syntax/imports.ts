import ts from "#typescript";
import { tokenize } from "./tokenize.js";
import type { Name } from "./tree.js";

/**
 * The specifiers of the `.ddl` files that a file imports, each with the place of its string. They are
 * needed before the parse, because the names of the tables decide how a rule is read.
 */
export function findSchemaImports(text: string): Name[] {
  const found: Name[] = [];
  const throughLastMention = text.slice(0, text.lastIndexOf(".ddl") + '.ddl"'.length);
  let importing = false;
  for (let token = tokenize(throughLastMention, () => false); !token.isEnd; token = token.next) {
    if (token.inside) continue;
    if (token.text === "import" || token.text === "export") importing = token.text === "import";
    if (token.kind !== ts.SyntaxKind.StringLiteral) continue;
    const specifier = token.text.slice(1, -1);
    const isSpecifier = token.previous.text === "import" || token.previous.text === "from";
    if (importing && isSpecifier && specifier.endsWith(".ddl"))
      found.push({ ...token.name, text: specifier });
  }
  return found;
}
