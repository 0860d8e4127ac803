import { MAX_NESTING, nestedTooDeeply } from "../../source-files/limits.js";
import type { Comparison } from "../../schema/schema.js";
import type { Cursor } from "./cursor.js";
import { INDEX_KEY_HINTS } from "./foreign-syntax.js";
import { unquote } from "./lexer.js";
import type { Expression } from "./tree.js";

type Constant = Extract<Expression, { kind: "constant" }>["constant"];

const COMPARISONS = new Map<string, Comparison>([
  ["=", "="],
  ["==", "="],
  ["!=", "!="],
  ["<>", "!="],
  ["<", "<"],
  ["<=", "<="],
  [">", ">"],
  [">=", ">="],
]);
const WORD_LITERALS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** The `where` of an index. From loosest to tightest: `or`, `and`, `not`, comparisons. */
export function parseCondition(cursor: Cursor, depth = 0): Expression {
  return chain(cursor, "or", () => chain(cursor, "and", () => negation(cursor, depth)));
}

/** An index's brackets, with the fields and calls between them. */
export function parseIndexKeys(cursor: Cursor): Expression[] {
  const key = (): Expression => {
    if (cursor.peek().kind === "word" && cursor.peek(1).key === "(") return operand(cursor, 0);
    const name = cursor.name("a field's name");
    return { kind: "field", name, span: name.span };
  };
  cursor.expect("(");
  const keys = [key()];
  while (cursor.accept(",")) keys.push(key());
  if (!cursor.accept(")")) cursor.fail("',' or ')'", { hint: INDEX_KEY_HINTS.get(cursor.peek().key) });
  return keys;
}

function chain(cursor: Cursor, kind: "and" | "or", operand: () => Expression): Expression {
  const operands = [operand()];
  while (cursor.accept(kind)) operands.push(operand());
  return balanced(kind, operands);
}

/** Both operators are associative, and a balanced tree keeps a long chain from being a deep one. */
function balanced(kind: "and" | "or", operands: readonly Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const half = Math.ceil(operands.length / 2);
  const left = balanced(kind, operands.slice(0, half));
  const right = balanced(kind, operands.slice(half));
  return { kind, left, right, span: { ...left.span, end: right.span.end } };
}

function negation(cursor: Cursor, depth: number): Expression {
  const first = cursor.peek();
  if (depth > MAX_NESTING) cursor.abandon(nestedTooDeeply(first.span));
  const isFieldName = COMPARISONS.has(cursor.peek(1).key) || ["is", "."].includes(cursor.peek(1).key);
  if (isFieldName || !cursor.accept("not")) return comparison(cursor, depth);
  return { kind: "not", operand: negation(cursor, depth + 1), span: cursor.spanFrom(first) };
}

function comparison(cursor: Cursor, depth: number): Expression {
  const first = cursor.peek();
  const left = operand(cursor, depth);
  if (cursor.accept("is")) {
    const negated = cursor.accept("not");
    cursor.expect("null", "Compare other values with '='.");
    const test: Expression = { kind: "isNull", operand: left, span: cursor.spanFrom(first) };
    return negated ? { kind: "not", operand: test, span: test.span } : test;
  }
  const kind = COMPARISONS.get(cursor.peek().key);
  if (!kind) return left;
  cursor.next();
  return { kind, left, right: operand(cursor, depth), span: cursor.spanFrom(first) };
}

function operand(cursor: Cursor, depth: number): Expression {
  const first = cursor.peek();
  if (cursor.accept("(")) {
    const inner = parseCondition(cursor, depth + 1);
    cursor.expect(")");
    return inner;
  }
  const constant = literal(cursor);
  if (constant) return { kind: "constant", constant, span: cursor.spanFrom(first) };

  const name = cursor.qualified("a field or a value");
  if (name.qualifier || !cursor.accept("(")) return { kind: "field", ...name, span: cursor.spanFrom(first) };
  const args: Expression[] = [];
  while (!cursor.accept(")")) {
    if (args.length > 0 && !cursor.accept(",")) cursor.fail("',' or ')'");
    args.push(parseCondition(cursor, depth + 1));
  }
  return { kind: "call", name: name.name.text, args, span: cursor.spanFrom(first) };
}

export function literal(cursor: Cursor): Constant | undefined {
  const token = cursor.peek();
  if (token.kind === "string") return { kind: "literal", value: unquote(cursor.next()) };
  const value = WORD_LITERALS.get(token.key);
  if (value !== undefined && cursor.peek(1).key !== ".") {
    cursor.next();
    return { kind: "literal", value };
  }
  if (cursor.accept("-")) return number(cursor, "-");
  return cursor.accept("+") || token.kind === "number" ? number(cursor, "") : undefined;
}

function number(cursor: Cursor, sign: string): Constant {
  const { kind, text } = cursor.peek();
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  const value = Number(sign + text) + 0;
  if (kind !== "number") cursor.fail("a number");
  if (!Number.isFinite(value)) cursor.fail("a number that fits a double");
  cursor.next();
  if (Number.isSafeInteger(value) || /\D/.test(text)) return { kind: "literal", value };
  return { kind: "bigint", digits: BigInt(sign + text).toString() };
}
