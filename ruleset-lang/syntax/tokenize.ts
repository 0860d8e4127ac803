import ts from "#typescript";
import { MAX_NESTING } from "../source-files/limits.js";
import { couldBeRegularExpression, nameAfterSlash, tableOfUsualScan } from "./scans.js";
import { type Role, Token, startsRuleset, words } from "./token.js";

const { SyntaxKind } = ts;

const BEFORE_OPERAND = words(
  "return typeof instanceof in new delete void throw case do else yield await break continue",
);
const CONTROL_WORDS = words("if for while switch with");
const BEFORE_OBJECT = words("( [ , = ? ... && || ?? + - * return yield await");
const OPENERS: Partial<Record<string, string>> = { ")": "(", "]": "[" };

/** Thrown at the bracket that passes the limit on nesting. */
export class TooDeep extends Error {
  constructor(readonly at: { start: number; end: number }) {
    super("Nested too deeply");
  }
}

/**
 * Splits a file into tokens with TypeScript's scanner, pairs the brackets, and gives the first token.
 * The scanner cannot tell what a `/` starts, so that is decided here from the token before it.
 */
export function tokenize(text: string, isTable: (name: string) => boolean): Token {
  return new Tokenizer(text, isTable).run();
}

class Tokenizer {
  private readonly scanner: ts.Scanner;
  private readonly open: Token[] = [];
  private last = new Token(SyntaxKind.Unknown, "", 0, 0, true);
  /** The depth at which a `class` or `ruleset` waits for its brace. */
  private awaited: { role: Role; depth: number } | undefined;
  private ruleset: Token | undefined;

  constructor(
    readonly text: string,
    readonly isTable: (name: string) => boolean,
  ) {
    this.scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  }

  run(): Token {
    const before = this.last;
    while (!this.last.isEnd) {
      const token = this.read();
      token.previous = this.last;
      this.last.next = token;
      this.last = token;
      this.awaitBrace(token);
      this.pair(token);
      token.endsOperand = endsOperand(token);
    }
    return before.next;
  }

  private read(): Token {
    const scanner = this.scanner;
    let kind = scanner.scan();
    const start = scanner.getTokenStart();
    const startsLine = scanner.hasPrecedingLineBreak() || this.last.text === "";
    if (kind === SyntaxKind.SlashToken || kind === SyntaxKind.SlashEqualsToken) {
      return this.slash(start, startsLine);
    }
    if (kind === SyntaxKind.MinusToken && this.text[start + 1] === ">") {
      scanner.resetTokenState(start + 2);
      return new Token(kind, "->", start, start + 2, startsLine);
    }
    if (kind === SyntaxKind.CloseBraceToken && this.innermostBrace()?.text.endsWith("${")) {
      kind = scanner.reScanTemplateToken(false);
    }
    // The value of a name has its escapes spelt out.
    const text = kind === SyntaxKind.Identifier ? scanner.getTokenValue() : scanner.getTokenText();
    return new Token(kind, text, start, scanner.getTokenEnd(), startsLine);
  }

  private slash(start: number, startsLine: boolean): Token {
    const scanner = this.scanner;
    const operator = new Token(
      scanner.getToken(),
      scanner.getTokenText(),
      start,
      scanner.getTokenEnd(),
      startsLine,
    );
    const isScan = this.ruleset !== undefined && this.isTable(tableOfUsualScan(this.text, start) ?? "");
    if (this.last.endsOperand && !(isScan && this.last.text === "nomatch")) {
      const amongStatements = this.open.at(-1)?.text === "{" && !this.open.at(-1)?.role;
      if (isScan && startsLine && amongStatements) operator.role = "stranded scan";
      return operator;
    }
    const name = this.ruleset && nameAfterSlash(this.text, start);
    if (!isScan) {
      const kind = scanner.reScanSlashToken();
      const isImplausible = name && !couldBeRegularExpression(this.text, start, scanner.getTokenEnd());
      if (
        !scanner.isUnterminated() &&
        !(isImplausible && (this.isTable(name) || this.last.role === "control"))
      ) {
        return new Token(kind, scanner.getTokenText(), start, scanner.getTokenEnd(), startsLine);
      }
      scanner.resetTokenState(operator.end);
    }
    // What cannot be a regular expression is a scan, if only of a misspelt table.
    if (name) operator.role = "scan";
    return operator;
  }

  private awaitBrace(token: Token): void {
    const { previous } = token;
    const depth = this.open.length;
    if (startsRuleset(previous)) this.awaited = { role: "ruleset", depth };
    else if (
      previous.text === "class" &&
      !previous.isProperty &&
      (token.isName || /^[{<]/.test(token.text))
    ) {
      this.awaited = { role: "class", depth };
    }
  }

  private pair(token: Token): void {
    const { kind, text } = token;
    if (text === "}" || kind === SyntaxKind.TemplateMiddle || kind === SyntaxKind.TemplateTail) {
      this.close(token, this.innermostBrace());
    } else if (text === ")" || text === "]") {
      const opener = this.open.findLast((open) => open.text === OPENERS[text] || open.text.endsWith("{"));
      if (opener?.text === OPENERS[text]) this.close(token, opener);
    }
    token.inside = this.open.at(-1);
    if (text === "(") this.push(token, isControl(token.previous) ? "control" : undefined);
    else if (text === "{") this.push(token, this.braceRole(token));
    else if (text === "[" || kind === SyntaxKind.TemplateHead || kind === SyntaxKind.TemplateMiddle) {
      this.push(token, undefined);
    }
  }

  private push(token: Token, role: Role | undefined): void {
    token.role = role;
    if (role === "ruleset") this.ruleset = token;
    // The braces of the ruleset and the rule are free.
    if (this.open.push(token) > MAX_NESTING + (this.ruleset ? 2 : 0)) throw new TooDeep(token);
  }

  /** Brackets left open within the pair stay unpaired, so that a half-typed line harms nothing after it. */
  private close(token: Token, opener: Token | undefined): void {
    if (!opener) return;
    this.open.length = this.open.lastIndexOf(opener);
    opener.partner = token;
    token.partner = opener;
    if (opener === this.ruleset) this.ruleset = undefined;
  }

  private innermostBrace(): Token | undefined {
    return this.open.findLast((open) => open.text.endsWith("{"));
  }

  private braceRole({ previous }: Token): Role | undefined {
    const awaited = this.awaited;
    if (awaited && (awaited.role === "ruleset" || awaited.depth >= this.open.length)) {
      this.awaited = undefined;
      return awaited.role;
    }
    const isValue = previous.text === ":" && previous.inside?.role === "object";
    return isValue || BEFORE_OBJECT.has(previous.text) ? "object" : undefined;
  }
}

function isControl(word: Token): boolean {
  if (word.text === "await") return word.previous.text === "for";
  const isMethod = word.inside?.role === "object" || word.inside?.role === "class";
  return CONTROL_WORDS.has(word.text) && !word.isProperty && !isMethod;
}

function endsOperand(token: Token): boolean {
  const { text, previous } = token;
  if (token.isName) {
    if (token.isProperty) return true;
    if (text === "of")
      return token.inside?.role !== "control" || !(previous.endsOperand || previous.text === "}");
    return !BEFORE_OPERAND.has(text);
  }
  if (!token.isPunctuation) return !text.endsWith("${");
  if (text === ")") return token.partner?.role !== "control";
  if (text === "}") return token.partner?.role === "object";
  if (text === "++" || text === "--" || text === "!") return previous.endsOperand && !token.startsLine;
  return text === "]";
}
