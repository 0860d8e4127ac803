import type { Wording } from "../../diagnostics/diagnostic.js";
import { modifiersConflict } from "../../diagnostics/schema/fields.js";
import { foreignSyntax, unknownType } from "../../diagnostics/schema/syntax.js";
import { didYouMean, replaceWith } from "../../diagnostics/schema/wording.js";
import type { Cursor } from "./cursor.js";
import { parseDefault } from "./defaults.js";
import { FOREIGN_MODIFIERS, FOREIGN_TYPES } from "./foreign-syntax.js";
import { MODIFIERS, SCALAR_TYPES, scalarType, startsColumn, startsStatement } from "./keywords.js";
import type { Token } from "./lexer.js";
import type { FieldColumn, Name } from "./tree.js";
import { parseTypeArguments } from "./type-arguments.js";

/** A field, after its name. A mistake in its modifiers keeps the field, so that its uses raise no more errors. */
export function parseField(cursor: Cursor, name: Name, doc: string | undefined): FieldColumn {
  if (cursor.peek().kind !== "word") cursor.fail(`a type or 'references' after '${name.text}'`);
  const word = cursor.next();
  const type = scalarType(word.key);
  const declared = parseTypeArguments(cursor, word, type);
  if (!type) {
    const advice = typeAdvice(name, word, cursor);
    cursor.report(unknownType(word.span, word.text, advice));
  }
  const array = arraySuffix(cursor);
  const typeSpan = cursor.spanFrom(word);
  const field: FieldColumn = {
    kind: "field",
    name,
    doc,
    ...declared,
    typeSpan,
    array,
    optional: false,
    constraints: [],
  };
  if (!type && !FOREIGN_TYPES.has(word.key)) skipRestOfLine(cursor);
  while (parseModifier(cursor, field));
  return field;
}

export function arraySuffix(cursor: Cursor): boolean {
  if (!cursor.accept("[")) return false;
  if (cursor.peek().kind === "number") {
    const { span } = cursor.next();
    const fixes = [{ title: "Remove the length", span, text: "" }];
    cursor.report(foreignSyntax(span, "arrays of fixed length", "Write [], which holds any number.", fixes));
  }
  cursor.expect("]");
  return true;
}

function typeAdvice(name: Name, word: Token, cursor: Cursor): Omit<Wording, "message"> {
  const written = cursor.spanFrom(word);
  const places =
    cursor.peek(-3).key === "," && cursor.peek(-1).key === ")" ? cursor.peek(-2).text : undefined;
  const foreign = FOREIGN_TYPES.get(word.key);
  if (foreign) {
    // SQL's `numeric(10, 4)` has its places last.
    const write = places === undefined ? foreign.write : foreign.write.replace("(2)", `(${places})`);
    return { hint: `Write '${write}'. ${foreign.note ?? ""}`.trim(), fixes: replaceWith(written, write) };
  }
  if (scalarType(name.text.toLowerCase())) {
    const swapped = `${word.text} ${name.text}`;
    const both = { ...name.span, end: word.span.end };
    return { hint: `The name comes first: ${swapped}`, fixes: replaceWith(both, swapped) };
  }
  return (
    didYouMean(word, [...SCALAR_TYPES, "boolean", "references"]) ?? {
      hint:
        "The types are bool, int8 to int64, uint8 to uint64, float, double, decimal(N), string, enum(a, b), timestamp and json.\n" +
        `To link to a table, write: ${name.text} references ${word.text}${cursor.at("[") ? "[]" : ""}`,
    }
  );
}

/** Takes one modifier, and says whether more may follow. */
function parseModifier(cursor: Cursor, field: FieldColumn): boolean {
  const token = cursor.peek();
  if (cursor.peek(2).key === "unique" && cursor.accept("constraint")) {
    field.constraints.push(cursor.name("the constraint's name"));
    cursor.next();
    return true;
  }
  // In `default uuid()` or `default text`, the second word is no type.
  if (cursor.accept("default")) {
    if (field.default) cursor.report(modifiersConflict(token.span, field.name.text, "default", "default"));
    const clause = cursor.attempt(() => parseDefault(cursor, field));
    if (clause) field.default = clause;
    else skipRestOfLine(cursor);
    return clause !== undefined;
  }
  if (cursor.at(token.key, "time", "zone")) return rejectModifier(cursor);
  const isNextColumn = startsColumn(cursor) && (token.startsLine || cursor.peek(1).key !== "references");
  if (startsStatement(cursor) || (isNextColumn && !cursor.at("references"))) return false;

  if (cursor.accept("unique")) field.unique = token.span;
  else if (cursor.accept("deferred")) field.deferred = token.span;
  else if (cursor.accept("identity")) field.identity = token.span;
  else if (cursor.accept("derived")) field.derived = token.span;
  else if (cursor.accept("required")) field.required = token.span;
  else if (cursor.accept("optional")) field.optional = true;
  else if (!cursor.accept("active")) return rejectModifier(cursor);
  return true;
}

function rejectModifier(cursor: Cursor): boolean {
  const first = cursor.peek();
  const foreign = FOREIGN_MODIFIERS.get(first.key === "@" ? `@${cursor.peek(1).key}` : first.key);
  if (foreign) {
    cursor.next();
    const second =
      first.key === "@"
        ? cursor.next().text
        : foreign.then && cursor.accept(foreign.then)
          ? ` ${foreign.then}`
          : "";
    const what = first.key + second;
    const span = cursor.spanFrom(first);
    const text = first.key === "?" ? ` ${foreign.write}` : foreign.write;
    const title = foreign.write ? `Change to '${foreign.write}'` : `Remove '${what}'`;
    const fixes = foreign.write === undefined || text === undefined ? [] : [{ title, span, text }];
    cursor.report(foreignSyntax(span, `'${what}' after a type`, foreign.hint, fixes));
    if (foreign.write === undefined || first.key === "=") skipRestOfLine(cursor);
    return true;
  }
  if (first.kind !== "word") return false;
  const advice = cursor.at("constraint")
    ? { hint: "Write: constraint NAME unique" }
    : didYouMean(first, MODIFIERS);
  cursor.attempt(() =>
    cursor.fail("'unique', 'optional', 'identity', 'derived', 'required', 'default', ',' or ')'", advice),
  );
  cursor.next();
  skipRestOfLine(cursor);
  return false;
}

/** Passes over what is left of this column on this line. */
function skipRestOfLine(cursor: Cursor): void {
  for (let depth = 0; !cursor.peek().startsLine; cursor.next()) {
    if (depth === 0 && [",", ")", "}", ";"].includes(cursor.peek().key)) return;
    if (cursor.at("(")) depth++;
    else if (cursor.at(")")) depth--;
  }
}
