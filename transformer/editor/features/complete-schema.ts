import type { CompletionItem } from "@volar/language-service";
import type { Table } from "../../../ruleset-lang/schema/schema.js";
import { MODIFIERS, SCALAR_TYPES, STATEMENT_KEYWORDS } from "../../../ruleset-lang/ddl/syntax/keywords.js";
import { type Token, tokenize } from "../../../ruleset-lang/ddl/syntax/lexer.js";
import type { DialectCode } from "../core/dialect-code.js";
import { type Completions, distinct, keywordItems, memberItem, tableItem } from "./completion-items.js";

const DEFAULTS = new Map([
  ["timestamp", ["now()"]],
  ["string", ["uuid()"]],
  ["bool", ["true", "false"]],
  ["boolean", ["true", "false"]],
]);

/** The words and names that fit at an offset in a schema. */
export function completeSchema({ file, text, parsed }: DialectCode, offset: number): Completions | undefined {
  const tokens = tokenize(file, `${text.slice(0, offset)}_`, []).slice(0, -1);
  const word = tokens.pop();
  if (word?.kind !== "word" || word.span.end !== offset + 1) return undefined;
  return { items: distinct(after(tokens.reverse(), parsed!.schema.tables)) };
}

/** @param before the tokens before the word, nearest first */
function after(before: readonly Token[], tables: readonly Table[]): CompletionItem[] {
  const key = (back: number): string => before[back]?.key ?? "";
  const members = (name: Token | undefined, kinds: readonly ("fields" | "links")[]): CompletionItem[] =>
    tables
      .filter((table) => table.name === name?.text)
      .flatMap((table) =>
        kinds.flatMap((kind) => table[kind].filter(({ name }) => name).map((m) => memberItem(table, m))),
      );
  const tableItems = tables.map((table) => tableItem(table));

  if (key(0) === ".")
    return members(before[1], key(2) === "references" || key(2) === "using" ? ["links"] : ["fields"]);
  if (key(0) === "on" && openParenthesis(before) >= 0) return keywordItems(["delete"]);
  if (key(0) === "delete" && key(1) === "on") return keywordItems(["cascade", "set null"]);
  if (key(0) === "singleton" && openParenthesis(before) < 0) return keywordItems(["table"]);
  if (["references", "->", "on"].includes(key(0)) || (key(0) === "table" && key(1) === "drop"))
    return tableItems;
  const open = openParenthesis(before);
  if (open < 0) {
    const index = before.findIndex((token) => token.key === "on");
    const isCondition = ["where", "and", "or", "not"].includes(key(0)) && index > 0;
    return isCondition ? members(before[index - 1], ["fields"]) : keywordItems(STATEMENT_KEYWORDS);
  }
  const outer = open + 1 + openParenthesis(before.slice(open + 1));
  if (outer > open && key(outer + 2) === "on") return members(before[outer + 1], ["fields"]);
  if (key(open + 2) === "on" || key(open + 2) === "using" || key(open + 2) === ",")
    return members(before[open + 1], ["fields"]);
  if (key(open + 2) === "relationship") return [...tableItems, ...keywordItems(["using"])];

  // Within `enum(...)` or `decimal(...)`, the user makes the words up.
  if (openParenthesis(before.slice(open + 1)) >= 0) return [];

  const column = columnSoFar(before.slice(0, open));
  if (column.length === 0) return [];
  if (column.length === 1) return keywordItems([...SCALAR_TYPES, "references"]);
  if (key(0) === "default" && column.length > 2) return keywordItems(defaultsFor(column));
  if (column[1].key !== "references") return keywordItems(MODIFIERS);
  if (key(0) === "using") return members(column[2], ["links"]);
  return ["where", "and", "="].includes(key(0))
    ? tableItems
    : keywordItems(["using", "where", "required", "on delete cascade", "on delete set null"]);
}

/** The tokens of the column that is being written, in order. A comma within its type's brackets does not end it. */
function columnSoFar(before: readonly Token[]): Token[] {
  let depth = 0;
  const comma = before.findIndex(
    ({ key }) => (depth += key === ")" ? 1 : key === "(" ? -1 : 0) === 0 && key === ",",
  );
  return before.slice(0, comma < 0 ? undefined : comma).reverse();
}

function defaultsFor([, type, ...rest]: readonly Token[]): string[] {
  if (type.key !== "enum") return DEFAULTS.get(type.key) ?? [];
  const values = rest.slice(
    0,
    rest.findIndex(({ key }) => key === ")"),
  );
  return values.filter(({ kind }) => kind !== "symbol").map(({ text }) => text);
}

function openParenthesis(before: readonly Token[]): number {
  let depth = 0;
  return before.findIndex(({ key }) => (depth += key === ")" ? 1 : key === "(" ? -1 : 0) < 0);
}
