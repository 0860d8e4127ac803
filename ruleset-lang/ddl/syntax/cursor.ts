import type { Diagnostic, Wording } from "../../diagnostics/diagnostic.js";
import { invalidName, unexpectedToken } from "../../diagnostics/schema/syntax.js";
import { didYouMean, replaceWith } from "../../diagnostics/schema/wording.js";
import type { Span } from "../../text/source.js";
import { truncate } from "../../../runtime/util/text.js";
import { SYMBOL_HINTS } from "./foreign-syntax.js";
import { type Token, unquote } from "./lexer.js";
import type { Name, Qualified } from "./tree.js";

/** Unwinds to the nearest `attempt`. One object serves every time, as a stack trace is slow and of no use here. */
const GIVE_UP = new Error("The syntax error has been reported.");
const VALID_NAME = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;
const MAX_QUOTE_LENGTH = 40;

/** Walks a schema's tokens for the parser. Keys are keywords in lower case, or punctuation. */
export class Cursor {
  private readonly tokens: readonly Token[];
  private readonly diagnostics: Diagnostic[];
  private index = 0;
  private failedAt = -1;

  constructor(tokens: readonly Token[], diagnostics: Diagnostic[]) {
    this.tokens = tokens;
    this.diagnostics = diagnostics;
  }

  get atEnd(): boolean {
    return this.peek().kind === "end";
  }

  /** The empty place right after the last token taken. */
  get afterPrevious(): Span {
    const { file, end } = this.peek(-1).span;
    return { file, start: end, end };
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    const token = this.peek();
    if (!this.atEnd) this.index++;
    return token;
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: { readonly span: Span }): Span {
    return { ...first.span, end: Math.max(first.span.end, this.afterPrevious.end) };
  }

  at(...keys: string[]): boolean {
    return keys.every((key, i) => this.peek(i).key === key);
  }

  accept(...keys: string[]): boolean {
    const found = this.at(...keys);
    if (found) this.index += keys.length;
    return found;
  }

  expect(key: string, hint?: string): void {
    if (!this.accept(key))
      this.fail(`'${key}'`, didYouMean(this.peek(), [key]) ?? (hint ? { hint } : undefined));
  }

  /** Takes a name. A malformed one is reported and still returned, so that parsing goes on. */
  name(what: string): Name {
    const token = this.peek();
    if (token.kind !== "word" && token.kind !== "string") this.fail(what);
    const { span } = this.next();
    const text = token.kind === "string" ? unquote(token) : token.text;
    if (!VALID_NAME.test(text)) {
      const reason = "Use letters, digits and '_', and start with a letter.";
      this.report(invalidName(span, describe(token), reason));
      return { text: `_${text.replace(/\P{ID_Continue}/gu, "_")}`, span };
    }
    if (token.kind === "string") {
      const reason = "Leave out the quotes. Keywords are not reserved, so no name needs them.";
      this.report(invalidName(span, describe(token), reason, replaceWith(span, text)));
    }
    return { text, span };
  }

  /** Up to `most` names joined by dots. */
  dottedNames(what: string, most: number): Name[] {
    const names = [this.name(what)];
    while (names.length < most && this.accept(".")) names.push(this.name("a name after '.'"));
    return names;
  }

  qualified(what: string): Qualified {
    const [first, second] = this.dottedNames(what, 2);
    return second ? { qualifier: first, name: second } : { name: first };
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
  }

  /** Reports the mistake, unless one was reported at this very token, and abandons the current `attempt`. */
  abandon(diagnostic: Diagnostic): never {
    if (this.failedAt !== this.index) this.report(diagnostic);
    this.failedAt = this.index;
    throw GIVE_UP;
  }

  /** Abandons the current `attempt` because the next token is not the `expected` one. */
  fail(expected: string, advice?: Omit<Wording, "message">): never {
    const token = this.peek();
    const hint = SYMBOL_HINTS.get(token.key);
    this.abandon(unexpectedToken(token.span, expected, describe(token), hint ? { hint } : advice));
  }

  /** Whether nothing has been taken since the last mistake. */
  get justFailed(): boolean {
    return this.failedAt === this.index;
  }

  /** The result of `parse`, or `undefined` if it was abandoned. */
  attempt<T>(parse: () => T): T | undefined {
    try {
      return parse();
    } catch (error) {
      if (error !== GIVE_UP) throw error;
      return undefined;
    }
  }
}

function describe({ kind, text }: Token): string {
  if (kind === "end") return "the end of the file";
  if (kind === "symbol" && /[^!-~]/.test(text)) {
    const code = `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
    return /\p{C}|\p{M}/u.test(text) ? `the character ${code}` : `'${text}' (${code})`;
  }
  const shown = truncate(text, MAX_QUOTE_LENGTH);
  return kind === "string" ? shown : `'${shown}'`;
}
