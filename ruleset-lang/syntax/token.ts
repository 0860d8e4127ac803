import ts from "#typescript";
import type { Name } from "./tree.js";

/** What a token is for, where its text alone does not say. */
export type Role =
  /** The parenthesis after `if`, `for`, `while`, `switch` or `with`. */
  | "control"
  /** The braces of an object literal, a class or a ruleset. */
  | "object"
  | "class"
  | "ruleset"
  /** The `/` of a scan, and one that would be a scan if the line before had its semicolon. */
  | "scan"
  | "stranded scan";

/** The tokens of a file form a chain. Both ends are empty tokens that lead to themselves. */
export class Token implements Name {
  previous: Token = this;
  next: Token = this;
  /** The innermost bracket that is open here. */
  inside: Token | undefined = undefined;
  /** For a bracket, the other one of its pair. */
  partner: Token | undefined = undefined;
  role: Role | undefined = undefined;
  /** Whether an operator may come next, so that a `/` would divide. */
  endsOperand = false;

  constructor(
    readonly kind: ts.SyntaxKind,
    readonly text: string,
    readonly start: number,
    readonly end: number,
    readonly startsLine: boolean,
  ) {}

  get isEnd(): boolean {
    return this.kind === ts.SyntaxKind.EndOfFileToken;
  }

  get isName(): boolean {
    return this.kind === ts.SyntaxKind.Identifier || this.isKeyword;
  }

  /** A name that a variable may have. */
  get isIdentifier(): boolean {
    return (
      this.isName &&
      (this.kind < ts.SyntaxKind.FirstReservedWord || this.kind > ts.SyntaxKind.LastReservedWord)
    );
  }

  /** A name after a dot or an arrow, which is never a keyword. */
  get isProperty(): boolean {
    const before = this.previous.text;
    return before === "." || before === "?." || before === "->";
  }

  get isPunctuation(): boolean {
    return this.kind >= ts.SyntaxKind.FirstPunctuation && this.kind <= ts.SyntaxKind.LastPunctuation;
  }

  /** The next token that is not within this one's brackets. */
  get after(): Token {
    return this.partner && this.partner.start > this.start ? this.partner.next : this.next;
  }

  get name(): Name {
    return { text: this.text, start: this.start, end: this.end };
  }

  private get isKeyword(): boolean {
    return this.kind >= ts.SyntaxKind.FirstKeyword && this.kind <= ts.SyntaxKind.LastKeyword;
  }
}

/** A set of token texts, written with spaces between them. */
export function words(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}

/** Names that go on with an expression, so no statement or declaration starts at them. */
export const INFIX_WORDS = words("in of instanceof as satisfies extends implements");

/** Whether `token` is the word `ruleset` that starts a ruleset. No valid TypeScript looks like this. */
export function startsRuleset(token: Token): boolean {
  if (token.text !== "ruleset" || token.isProperty) return false;
  const name = token.next;
  if (!name.isName || INFIX_WORDS.has(name.text)) return false;
  if (!name.startsLine) return true;
  return name.isIdentifier && name.next.text === "{" && !name.next.startsLine && !token.inside;
}
