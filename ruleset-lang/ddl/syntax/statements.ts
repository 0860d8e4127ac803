import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/schema/wording.js";
import { suggest } from "../../diagnostics/suggest.js";
import { columnName, parseColumns } from "./columns.js";
import { parseCondition, parseIndexKeys } from "./conditions.js";
import { Cursor } from "./cursor.js";
import { arraySuffix } from "./fields.js";
import { STATEMENT_HINTS } from "./foreign-syntax.js";
import { DECLARATION_KEYWORDS, OBJECT_KINDS, STATEMENT_KEYWORDS, startsStatement } from "./keywords.js";
import { tokenize } from "./lexer.js";
import { parseKeyLists, parseLinkOptions } from "./links.js";
import type * as tree from "./tree.js";

const KINDS = "'database', 'table', 'relationship' or 'index'";

/** What stands before a declaration's keyword. */
interface Opening {
  readonly created: boolean;
  readonly doc?: string;
}

/** The statements that could be read. After a mistake, it goes on with the next one. */
export function parseStatements(file: string, text: string, diagnostics: Diagnostic[]): tree.Statement[] {
  const cursor = new Cursor(tokenize(file, text, diagnostics), diagnostics);
  const statements: tree.Statement[] = [];
  while (!cursor.atEnd) {
    const first = cursor.peek();
    const statement = cursor.attempt(() => parseStatement(cursor));
    if (statement) statements.push(statement);
    else skipStatement(cursor, cursor.peek() === first);
  }
  return statements;
}

function skipStatement(cursor: Cursor, stuck: boolean): void {
  if (stuck) cursor.next();
  // In `alter table x ...` the second word starts nothing.
  while (!cursor.atEnd && !cursor.at(";") && (!startsStatement(cursor) || cursor.peek(-1).key === "alter")) {
    cursor.next();
  }
}

function parseStatement(cursor: Cursor): tree.Statement {
  const { span, doc } = cursor.peek();
  if (cursor.accept(";")) return { kind: "semicolon", span };
  const first = keyword(cursor, STATEMENT_KEYWORDS, "a statement, such as 'table NAME (...)'");
  if (first === "use") return { kind: "use", name: cursor.name("a database's name") };
  if (first === "drop") return parseDrop(cursor);

  const opening = { created: first === "create", doc };
  const kind = opening.created ? keyword(cursor, DECLARATION_KEYWORDS, KINDS) : first;
  if (kind === "singleton") cursor.expect("table");
  if (kind === "table" || kind === "singleton") return parseTable(cursor, opening, kind === "singleton");
  if (kind === "relationship") return parseRelationship(cursor, opening);
  if (kind !== "database") return parseIndex(cursor, opening, kind);
  return { kind, onExisting: onExisting(cursor, opening), name: cursor.name("the database's name") };
}

/** Takes one of `keywords`. A misspelt one is reported and read as meant, so that what it declares exists. */
function keyword<K extends string>(cursor: Cursor, keywords: readonly K[], expected: string): K {
  const token = cursor.peek();
  let found = keywords.find((key) => key === token.key);
  if (!found) {
    const hint = STATEMENT_HINTS.get(token.key);
    const meant = hint || cursor.peek(1).kind !== "word" ? undefined : suggest(token.text, keywords);
    if (!meant) cursor.fail(expected, { hint });
    cursor.attempt(() => cursor.fail(expected, didYouMean(token, [meant])));
    found = meant as K;
  }
  cursor.next();
  return found;
}

function onExisting(cursor: Cursor, { created }: Opening): tree.OnExisting {
  if (cursor.at("if", "exists")) {
    cursor.next();
    cursor.fail("'not exists'");
  }
  if (!cursor.accept("if", "not")) return created ? "fail" : "replace";
  cursor.expect("exists");
  return "keep";
}

function parseDrop(cursor: Cursor): tree.DropStatement {
  const what = keyword(cursor, OBJECT_KINDS, KINDS);
  const ifExists = cursor.accept("if", "exists");
  const expected = `the ${what}'s name`;
  const name = what === "database" ? { name: cursor.name(expected) } : cursor.qualified(expected);
  return { kind: "drop", what, ifExists, ...name };
}

function parseTable(cursor: Cursor, opening: Opening, singleton: boolean): tree.TableStatement {
  return {
    kind: "table",
    singleton,
    doc: opening.doc,
    onExisting: onExisting(cursor, opening),
    ...cursor.qualified("the table's name"),
    columns: parseColumns(cursor),
  };
}

function parseRelationship(cursor: Cursor, opening: Opening): tree.RelationshipStatement {
  const head = { onExisting: onExisting(cursor, opening), name: cursor.name("the relationship's name") };
  cursor.expect("(");
  const first = parseLinkClause(cursor);
  cursor.expect(",", "A relationship has two links, one for each direction.");
  const second = parseLinkClause(cursor);
  const keys = cursor.accept(",") && !cursor.at(")") ? parseKeyLists(cursor) : undefined;
  cursor.expect(")", cursor.at("using") ? "A comma comes before 'using'." : undefined);
  return { kind: "relationship", doc: opening.doc, ...head, links: [first, second], keys };
}

function parseLinkClause(cursor: Cursor): tree.LinkClause {
  const first = cursor.peek();
  const hasDatabase = cursor.peek(1).key === "." && cursor.peek(3).key === ".";
  const from = hasDatabase ? cursor.qualified("TABLE.link") : { name: cursor.name("TABLE.link") };
  const form = "A link is written: TABLE.link -> OTHER";
  cursor.expect(".", form);
  const name = columnName(cursor);
  cursor.expect("->", form);
  const to = cursor.qualified("a table's name");
  const many = arraySuffix(cursor);
  return { from, name, doc: first.doc, to, many, span: cursor.spanFrom(first), ...parseLinkOptions(cursor) };
}

function parseIndex(cursor: Cursor, opening: Opening, first: string): tree.IndexStatement {
  const unique = first === "unique";
  const deferred = unique && cursor.accept("deferred");
  const second = unique ? keyword(cursor, ["index", "hash", "range", "text"], "'index'") : first;
  const indexKind = second === "hash" || second === "text" ? second : "range";
  if (second !== "index") cursor.expect("index", "The order is: unique, then hash or range, then index.");
  const head = { onExisting: onExisting(cursor, opening), name: cursor.name("the index's name") };
  cursor.expect("on", "An index is written: index NAME on TABLE(field)");
  const table = cursor.qualified("a table's name");
  const keys = parseIndexKeys(cursor);
  const condition = cursor.accept("where") ? parseCondition(cursor) : undefined;
  return { kind: "index", doc: opening.doc, ...head, unique, deferred, indexKind, table, keys, condition };
}
