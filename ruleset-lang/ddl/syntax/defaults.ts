import { foreignSyntax } from "../../diagnostics/schema/syntax.js";
import { literal } from "./conditions.js";
import type { Cursor } from "./cursor.js";
import type { DefaultClause, FieldColumn, Literal, Name } from "./tree.js";

/** What follows `default`. Whether it suits the field is for the catalog to say. */
export function parseDefault(cursor: Cursor, field: FieldColumn): DefaultClause {
  const first = cursor.peek();
  if (first.kind === "word" && cursor.peek(1).key === "(") {
    cursor.next();
    cursor.next();
    cursor.expect(")", "A default is a literal, now() or uuid().");
    return { kind: "call", name: first.key, span: cursor.spanFrom(first) };
  }
  if (cursor.at("{")) {
    const hint = "Write JSON in quotes: default '{\"tags\": []}'";
    cursor.abandon(foreignSyntax(first.span, "object as a default", hint));
  }
  const words: Name[] = [];
  const element = (): Literal => {
    const token = cursor.peek();
    // An enum may have a value such as `true`.
    const constant =
      token.kind === "word" && field.values?.includes(token.text) ? undefined : literal(cursor);
    if (constant) return constant.kind === "bigint" ? BigInt(constant.digits) : constant.value;
    if (token.kind !== "word") cursor.fail("a value after 'default'");
    words.push(cursor.next());
    return token.text;
  };
  const value = cursor.accept("[") ? parseElements(cursor, element) : element();
  return { kind: "value", value, words, span: cursor.spanFrom(first) };
}

function parseElements(cursor: Cursor, element: () => Literal): Literal[] {
  const elements: Literal[] = [];
  while (!cursor.accept("]")) {
    elements.push(element());
    if (!cursor.accept(",") && !cursor.at("]")) cursor.fail("',' or ']'");
  }
  return elements;
}
