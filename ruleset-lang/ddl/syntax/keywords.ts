import { TYPES } from "../../../runtime/field-types/index.js";
import type { ScalarType } from "../../schema/schema.js";
import type { Cursor } from "./cursor.js";
import { FOREIGN_TYPES } from "./foreign-syntax.js";

export const SCALAR_TYPES = Object.keys(TYPES) as readonly ScalarType[];
export const MODIFIERS = [
  "unique",
  "deferred",
  "optional",
  "identity",
  "derived",
  "required",
  "default",
  "active",
  "constraint",
];
export const OBJECT_KINDS = ["database", "table", "relationship", "index"] as const;
export const INDEX_OPTIONS = ["unique", "hash", "range", "text"];
export const DECLARATION_KEYWORDS = [...OBJECT_KINDS, ...INDEX_OPTIONS, "singleton"];
export const STATEMENT_KEYWORDS = [...DECLARATION_KEYWORDS, "create", "drop", "use"];

export function scalarType(key: string): ScalarType | undefined {
  return key === "boolean" ? "bool" : SCALAR_TYPES.find((type) => type === key);
}

// No keyword is reserved, so the words that follow one decide what it is.

export function startsColumn(cursor: Cursor, ahead = 0): boolean {
  const { key } = cursor.peek(ahead + 1);
  if (cursor.peek(ahead).kind !== "word") return false;
  return key === "references" || key === ":" || scalarType(key) !== undefined || FOREIGN_TYPES.has(key);
}

/** Whether what comes next can only be a statement, even in the middle of a table's columns. */
export function startsStatement(cursor: Cursor, ahead = 0): boolean {
  const [first, second, third] = [0, 1, 2].map((i) => cursor.peek(ahead + i));
  if (second.kind !== "word") return false;
  switch (first.key) {
    case "create":
    case "drop":
      return DECLARATION_KEYWORDS.includes(second.key);
    case "singleton":
      return second.key === "table" && third.kind === "word";
    case "table":
    case "relationship":
      return ["(", "{", ".", "not"].includes(third.key);
    case "index":
      return third.key === "on" || third.key === "not";
    case "text":
      return second.key === "index" && third.kind === "word";
    case "database":
    case "use":
      return !startsColumn(cursor, ahead) && third.key !== "," && third.key !== ")";
    default:
      return INDEX_OPTIONS.includes(first.key) && (second.key === "index" || third.key === "index");
  }
}
