import type { Field, Link, Table } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import {
  type CatalogueEntry,
  defineDiagnostic,
  type DiagnosticFactory,
  type Related,
  type Wording,
} from "../diagnostic.js";

/** Defines a diagnostic whose wording is given its place, which fixes need. */
export function define<Args extends unknown[]>(
  entry: CatalogueEntry,
  word: (at: Span, ...args: Args) => Wording,
): DiagnosticFactory<Args> {
  const report = defineDiagnostic(entry, word);
  return Object.assign((at: Span, ...args: Args) => report(at, at, ...args), entry);
}

export const SHOP = `table shop (name string, is_open bool, shelves references shelf[], owner references owner)
table owner (email string, shop references shop)
table shelf (height int32, total int32, shop references shop, items references item[])
table item (name string, price int32, shelf references shelf)
`;

type Example = CatalogueEntry["example"];

/** An example whose two texts follow the import of a schema. */
export function inFile(failing: string, fixed: string, schema = SHOP): Example {
  const file = (text: string): string => `import "./app.ddl";\n\n${text}\n`;
  return {
    failing: { "app.ddl": schema, "app.ruleset": file(failing) },
    fixed: { "app.ruleset": file(fixed) },
  };
}

/** An example whose two texts are the rules of a ruleset. */
export function inRuleset(failing: string, fixed: string, schema?: string): Example {
  return inFile(block("ruleset app", failing), block("ruleset app", fixed), schema);
}

/** An example whose two texts are the body of a rule that is anchored at a shop. */
export function inRule(failing: string, fixed: string, schema?: string): Example {
  return inRuleset(block("on_insert(shop)", failing), block("on_insert(shop)", fixed), schema);
}

function block(head: string, body: string): string {
  return `${head} {\n${body.replace(/^/gm, "  ")}\n}`;
}

export function declaredHere(thing: Table | Field | Link, name = thing.name): Related {
  return { span: thing.span, message: `'${name}' is declared here.` };
}

/** The empty stretch at an offset in the same file, where a fix inserts text. */
export function pointAt({ file }: Span, offset: number): Span {
  return { file, start: offset, end: offset };
}
