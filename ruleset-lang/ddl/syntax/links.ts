// What may follow the table that a link names.

import { foreignSyntax } from "../../diagnostics/schema/syntax.js";
import { replaceWith } from "../../diagnostics/schema/wording.js";
import type { Cursor } from "./cursor.js";
import { startsColumn } from "./keywords.js";
import type { KeysClause, LinkOptions, Qualified } from "./tree.js";

/** `a.x = b.y and ...`, after `where`. */
export function parseKeyEqualities(cursor: Cursor): KeysClause {
  const first = cursor.peek();
  const pairs: [Qualified, Qualified][] = [];
  do {
    const left = cursor.qualified("TABLE.field");
    if (!cursor.accept("==")) cursor.expect("=", "A value link holds while two fields are equal.");
    pairs.push([left, cursor.qualified("TABLE.field")]);
  } while (cursor.accept("and"));
  return { pairs, span: cursor.spanFrom(first) };
}

/** `using b(k, l), a(k, l)` */
export function parseKeyLists(cursor: Cursor): KeysClause {
  const list = (length?: number): Qualified[] => {
    const qualifier = cursor.qualified("TABLE(field)").name;
    const hint = "A value link matches as many fields of one table as of the other.";
    cursor.expect("(", "A value link is written: using B(field), A(field)");
    const fields = [{ qualifier, name: cursor.name("a field's name") }];
    while (length === undefined ? cursor.at(",") : fields.length < length) {
      cursor.expect(",", hint);
      fields.push({ qualifier, name: cursor.name("a field's name") });
    }
    cursor.expect(")", hint);
    return fields;
  };
  cursor.expect("using");
  const first = cursor.peek();
  const left = list();
  cursor.expect(",");
  const right = list(left.length);
  return { pairs: left.map((field, i) => [field, right[i]]), span: cursor.spanFrom(first) };
}

/** Adds `required` and `on delete ...` to `options`, in whichever order they come. */
export function parseLinkOptions(cursor: Cursor, options: LinkOptions = {}): LinkOptions {
  while (!startsColumn(cursor)) {
    const first = cursor.peek();
    if (!options.required && cursor.accept("required")) options.required = first.span;
    else if (!options.onDelete && cursor.accept("on", "delete"))
      options.onDelete = { action: parseAction(cursor), span: cursor.spanFrom(first) };
    else if (!skipForeignOption(cursor)) break;
  }
  return options;
}

function parseAction(cursor: Cursor): "cascade" | "set null" {
  if (cursor.accept("cascade")) return "cascade";
  if (cursor.accept("set", "null")) return "set null";
  const isUsual = cursor.at("restrict") || cursor.at("no", "action");
  const hint = "Leave 'on delete' out, and a parent cannot be removed while it has children.";
  return cursor.fail("'cascade' or 'set null'", isUsual ? { hint } : undefined);
}

/** Reports what SQL or Prisma would have here, and tells whether more may follow. */
function skipForeignOption(cursor: Cursor): boolean {
  const first = cursor.peek();
  if (cursor.at("(")) {
    const hint = "Leave the field out, or link rows by value: where T.field = U.field";
    cursor.abandon(foreignSyntax(first.span, "field in brackets after 'references'", hint));
  }
  if (cursor.at("on", "update")) {
    const hint = "Leave it out: a link leads to a row, whatever becomes of that row's fields.";
    cursor.abandon(foreignSyntax(first.span, "'on update'", hint));
  }
  if (cursor.at("@", "relation")) {
    const hint =
      "Name the link that points back with 'using LINK'. For onDelete, write 'on delete cascade' or 'on delete set null'.";
    cursor.abandon(foreignSyntax(first.span, "'@relation'", hint));
  }
  if (cursor.accept("not", "null")) {
    const span = cursor.spanFrom(first);
    cursor.report(
      foreignSyntax(span, "'not null' for links", "Write 'required'.", replaceWith(span, "required")),
    );
    return true;
  }
  if (!cursor.accept("optional")) return false;
  const fixes = [{ title: "Remove 'optional'", span: first.span, text: "" }];
  const hint = "Leave it out: a link may be empty unless it is 'required'.";
  cursor.report(foreignSyntax(first.span, "'optional' for links", hint, fixes));
  return true;
}
