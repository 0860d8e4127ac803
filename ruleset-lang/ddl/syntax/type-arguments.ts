// What stands in brackets after a type: `enum(a, b)` and `decimal(2)`.

import { DECIMAL_DIGITS } from "../../../runtime/field-types/index.js";
import { badEnum, badPlaces } from "../../diagnostics/schema/fields.js";
import { foreignSyntax } from "../../diagnostics/schema/syntax.js";
import { replaceWith } from "../../diagnostics/schema/wording.js";
import type { ScalarType } from "../../schema/schema.js";
import type { Cursor } from "./cursor.js";
import { type Token, unquote } from "./lexer.js";
import type { FieldColumn } from "./tree.js";

/** After a mistake, the result has no type. */
export function parseTypeArguments(
  cursor: Cursor,
  word: Token,
  type: ScalarType | undefined,
): Pick<FieldColumn, "type" | "values" | "places"> {
  if (type === "enum") return parseValues(cursor, word);
  const sizes = parseSizes(cursor);
  const written = cursor.spanFrom(word);
  if (type === "decimal") {
    const places = Number(sizes.at(-1));
    const isValid = Number.isInteger(places) && places <= DECIMAL_DIGITS;
    if (isValid && sizes.length === 1) return { type, places };
    cursor.report(
      badPlaces(
        written,
        isValid ? places : undefined,
        replaceWith(written, `decimal(${isValid ? places : 2})`),
      ),
    );
    return {};
  }
  if (type && sizes.length > 0) {
    cursor.report(
      foreignSyntax(written, "size after a type", `Write '${type}'.`, replaceWith(written, type)),
    );
  }
  return { type };
}

/** As in SQL's `(255)` or `(10, 2)`. */
function parseSizes(cursor: Cursor): string[] {
  const sizes: string[] = [];
  if (!cursor.at("(") || cursor.peek(1).kind !== "number") return sizes;
  cursor.next();
  while (cursor.peek().kind === "number" || cursor.at(",")) {
    const { kind, text } = cursor.next();
    if (kind === "number") sizes.push(text);
  }
  cursor.accept(")");
  return sizes;
}

function parseValues(cursor: Cursor, word: Token): Pick<FieldColumn, "type" | "values"> {
  const values = new Set<string>();
  if (cursor.accept("(")) {
    while (!cursor.accept(")")) {
      const token = cursor.peek();
      if (token.kind !== "word" && token.kind !== "string")
        cursor.fail("a value of the enum", { hint: "Put a value that is not a word in quotes: '1'" });
      const value = token.kind === "string" ? unquote(token) : token.text;
      if (values.has(value))
        cursor.report(badEnum(token.span, `This enum already has the value '${value}'.`));
      values.add(value);
      cursor.next();
      if (!cursor.accept(",") && !cursor.at(")"))
        cursor.fail("',' or ')'", { hint: "Put a value that is not one word in quotes: 'sent back'" });
    }
  }
  if (values.size > 0) return { type: "enum", values: [...values] };
  cursor.report(badEnum(cursor.spanFrom(word), "This enum has no values.", "List them: enum(draft, paid)"));
  return {};
}
