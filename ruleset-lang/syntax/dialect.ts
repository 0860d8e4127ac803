import { cppSyntax, expected, strandedScan } from "../diagnostics/ruleset/syntax.js";
import { ColonClassifier } from "./colons.js";
import { isPlainDeclaration, isRangeFor } from "./foreign-syntax.js";
import { isDecorator, isNomatch, isOperatorWord, isPathLoop, OPERATOR_WORDS } from "./lookalikes.js";
import { readLoopClauses } from "./loop-clauses.js";
import type { Mask } from "./mask.js";
import type { Token } from "./token.js";
import type { Dialect, Prefix, Report } from "./tree.js";

/** What must be known of the schemas to read a rule. */
export interface Vocabulary {
  isTable(name: string): boolean;
  /** Whether a path can step to this name: a table or a link. */
  isStep(name: string): boolean;
  isField(name: string): boolean;
}

/** Finds the dialect in the bodies of rules, notes it, and masks it. */
export class DialectReader {
  readonly dialect: Dialect = {
    prefixes: new Map(),
    pathLoops: new Set(),
    loopClauses: new Map(),
    clauses: new Map(),
    namedArguments: new Map(),
    foreignWords: [],
  };
  private readonly colons: ColonClassifier;
  /**
   * Blocks that have had a `for (path)` or a `nomatch`. TypeScript would give a later `else` to the wrong
   * statement there, so it is masked too, and attached by `Clauses`.
   */
  private readonly blocksWithMaskedElse = new Set<Token | undefined>();

  constructor(
    readonly mask: Mask,
    vocabulary: Vocabulary,
    readonly declaresNomatch: boolean,
    readonly report: Report,
  ) {
    this.colons = new ColonClassifier(vocabulary, {
      tag: (colon) => this.tag(colon),
      namedArgument: (colon, call) => this.namedArgument(colon, call),
    });
  }

  readBody(brace: Token, end: number): void {
    for (let token = brace.next; token.start < end && !token.isEnd; token = token.next) {
      this.colons.read(token);
      if (token.isName && !token.isProperty) this.word(token);
      else if (token.isPunctuation) this.punctuation(token);
    }
  }

  private word(token: Token): void {
    const { text, inside, next } = token;
    if (text === "for" && isPathLoop(token) && !isRangeFor(token)) {
      this.dialect.pathLoops.add(token.start);
      this.mask.replace(token, "if");
      const clauses = readLoopClauses(token, this.mask, this.report);
      if (clauses) this.dialect.loopClauses.set(token.start, clauses);
      this.blocksWithMaskedElse.add(inside);
    } else if (text === "nomatch" && isNomatch(token, this.declaresNomatch)) {
      this.clause(token, text);
    } else if (text === "else" && this.blocksWithMaskedElse.has(inside)) {
      this.clause(token, text);
    } else if (text === "do" && next.text !== "{") {
      // Its body must stay one statement.
      this.blocksWithMaskedElse.delete(inside);
    } else if (isPlainDeclaration(token)) {
      this.foreignWord(token, "let", "Declare a variable with 'let' or 'const'.");
    } else if (isOperatorWord(token)) {
      this.foreignWord(token, OPERATOR_WORDS[text], `Write '${OPERATOR_WORDS[text]}'.`);
    }
  }

  private foreignWord(token: Token, text: string, hint: string): void {
    this.report(cppSyntax, token, token.text, hint, text);
    this.mask.replace(token, text);
    this.dialect.foreignWords.push({ start: token.start, end: token.end, text });
  }

  private clause(token: Token, kind: "else" | "nomatch"): void {
    this.dialect.clauses.set(token.start, kind);
    this.mask.replace(token, "_:");
    this.blocksWithMaskedElse.add(token.inside);
  }

  private punctuation(token: Token): void {
    if (token.text === "->") {
      this.mask.replace(token, " .");
      if (token.next.isName) this.prefix(token, token.next).arrow = true;
      else {
        // The tree has a missing name here, just after the arrow.
        this.dialect.prefixes.set(token.end, { start: token.start, arrow: true });
        this.report(expected, token, "a table or a link after '->'", token.next.text);
      }
    } else if (token.role === "scan") {
      this.mask.replace(token);
      this.prefix(token, token.next).scan = true;
    } else if (token.role === "stranded scan") {
      this.report(strandedScan, token, token.previous.end);
      this.mask.replace(token, ";");
      this.prefix(token, token.next).scan = true;
    } else if (
      token.text === "@" &&
      (token.next.isName || token.next.role === "scan") &&
      !isDecorator(token)
    ) {
      this.mask.replace(token);
      this.prefix(token, token.next).mark = token.start;
    }
  }

  private tag(colon: Token): void {
    this.mask.replace(colon.previous);
    this.mask.replace(colon);
    this.prefix(colon.previous, colon.next).tag = colon.previous.name;
  }

  private namedArgument(colon: Token, call: Token): void {
    this.mask.replace(colon.previous);
    this.mask.replace(colon);
    const names = this.dialect.namedArguments.get(call.start) ?? [];
    this.dialect.namedArguments.set(call.start, names);
    names.push(colon.previous.name);
  }

  /** Hands on what stood before `part` to the token that follows it, so a prefix gathers at its name. */
  private prefix(part: Token, following: Token): Prefix {
    const { prefixes } = this.dialect;
    const prefix = prefixes.get(part.start) ?? { start: part.start };
    prefixes.delete(part.start);
    prefixes.set(following.start, prefix);
    return prefix;
  }
}
