import { foreignSyntax, invalidName, missingComma, neverClosed } from "../../diagnostics/schema/syntax.js";
import type { Cursor } from "./cursor.js";
import { arraySuffix, parseField } from "./fields.js";
import { CONSTRAINT_HINTS } from "./foreign-syntax.js";
import { startsColumn, startsStatement } from "./keywords.js";
import { parseKeyEqualities, parseLinkOptions } from "./links.js";
import type { Column, LinkColumn, Name } from "./tree.js";

/** A table's bracketed columns. After a mistake it goes on with the next column. */
export function parseColumns(cursor: Cursor): Column[] {
  const open = cursor.peek();
  const closer = open.key === "{" ? "}" : ")";
  cursor.attempt(() => cursor.expect("("));
  if (open.key === "{") cursor.next();
  else if (open.key !== "(" && !startsColumn(cursor)) return [];

  const columns: Column[] = [];
  while (!cursor.accept(closer)) {
    if (endsTable(cursor)) {
      if (!cursor.justFailed && open.key === "(") {
        cursor.report(neverClosed(open.span, "list of columns", ")", cursor.afterPrevious));
      }
      break;
    }
    const complete = cursor.attempt(() => {
      columns.push(parseColumn(cursor));
      separator(cursor, closer);
      return true;
    });
    if (!complete) skipColumn(cursor, closer);
  }
  return columns;
}

function endsTable(cursor: Cursor): boolean {
  const semicolonEnds = cursor.at(";") && (cursor.peek(1).kind === "end" || startsStatement(cursor, 1));
  return cursor.atEnd || semicolonEnds || (startsStatement(cursor) && !startsColumn(cursor));
}

function separator(cursor: Cursor, closer: string): void {
  if (cursor.accept(",") || cursor.at(closer) || endsTable(cursor)) return;
  if (!startsColumn(cursor)) cursor.fail("',' or ')'");
  cursor.report(missingComma(cursor.peek().span, cursor.peek().text, cursor.afterPrevious));
}

function skipColumn(cursor: Cursor, closer: string): void {
  for (let depth = 0; !endsTable(cursor) && !(depth === 0 && cursor.at(closer));) {
    const { key } = cursor.next();
    if (key === "(") depth++;
    else if (key === ")") depth = Math.max(0, depth - 1);
    else if (depth === 0 && (key === "," || key === ";")) return;
    if (cursor.peek().startsLine && startsColumn(cursor)) return;
  }
}

function parseColumn(cursor: Cursor): Column {
  rejectTableConstraint(cursor);
  const { doc } = cursor.peek();
  const name = columnName(cursor);
  if (cursor.at(":")) {
    const { span } = cursor.next();
    const fixes = [
      { title: "Remove the colon", span, text: cursor.peek().span.start === span.end ? " " : "" },
    ];
    cursor.report(foreignSyntax(span, "colon before a type", "Leave it out.", fixes));
  }
  return cursor.accept("references") ? parseLink(cursor, name, doc) : parseField(cursor, name, doc);
}

/** The name of a field or link. */
export function columnName(cursor: Cursor): Name {
  const name = cursor.name("a column's name");
  if (name.text !== "__proto__") return name;
  cursor.report(
    invalidName(name.span, "'__proto__'", "JavaScript objects cannot hold it as a plain property."),
  );
  return { ...name, text: "proto__" };
}

function rejectTableConstraint(cursor: Cursor): void {
  const ahead = cursor.at("constraint") && !startsColumn(cursor) ? 2 : 0;
  const hint = CONSTRAINT_HINTS.get(cursor.peek(ahead).key);
  if (hint && ["key", "("].includes(cursor.peek(ahead + 1).key)) {
    cursor.abandon(foreignSyntax(cursor.peek(ahead).span, "constraints among a table's columns", hint));
  }
}

function parseLink(cursor: Cursor, name: Name, doc: string | undefined): LinkColumn {
  const target = cursor.dottedNames("a table's name", 3);
  const many = arraySuffix(cursor);
  const targetSpan = cursor.spanFrom(target[0]);
  const options = parseLinkOptions(cursor);
  const using = cursor.accept("using")
    ? cursor.qualified("the name of the link that points back")
    : undefined;
  parseLinkOptions(cursor, options);
  const keys = cursor.accept("where") ? parseKeyEqualities(cursor) : undefined;
  parseLinkOptions(cursor, options);
  return { kind: "link", name, doc, target, targetSpan, many, using, keys, ...options };
}
