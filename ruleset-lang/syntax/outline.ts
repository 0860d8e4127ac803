import {
  expected,
  misplacedRuleset,
  notARule,
  ruleOutsideRuleset,
  unclosed,
} from "../diagnostics/ruleset/syntax.js";
import { HeaderReader, resemblesHeader, startsBeforeCommit, startsForm, startsHeader } from "./headers.js";
import { type Token, startsRuleset } from "./token.js";
import { type Range, type Report, type RuleSyntax, type RulesetSyntax, between } from "./tree.js";

/** The rulesets of a file and the extent of their rules. What a rule's body says is left to TypeScript. */
export interface Outline {
  readonly rulesets: RulesetSyntax[];
  /** The token before the TypeScript of each rule: its opening brace, or the `=` or `,` of a form. */
  readonly braces: Map<RuleSyntax, Token>;
}

export function readOutline(first: Token, report: Report): Outline {
  return new OutlineReader(first, report).read();
}

class OutlineReader {
  private readonly braces = new Map<RuleSyntax, Token>();
  /** Once a brace is missing, the pairs that follow mean little, and headers end rules instead. */
  private unbalanced = false;

  constructor(
    private token: Token,
    readonly report: Report,
  ) {}

  read(): Outline {
    const rulesets: RulesetSyntax[] = [];
    while (!this.token.isEnd) {
      const { token } = this;
      if (startsRuleset(token)) {
        if (token.inside?.partner && !this.unbalanced) this.report(misplacedRuleset, token);
        rulesets.push(this.ruleset());
        continue;
      }
      if (!token.inside && startsRule(token) && !token.next.after.startsLine && token.startsLine) {
        this.report(ruleOutsideRuleset, token);
      }
      this.token = token.next;
    }
    return { rulesets, braces: this.braces };
  }

  private ruleset(): RulesetSyntax {
    const word = this.token;
    const { name } = word.next;
    const reader = new HeaderReader(word.next.next, this.report);
    if (!word.next.isIdentifier) this.report(expected, name, "a name that is no reserved word", name.text);
    const attributes = reader.attributes(name.text);
    const brace = this.findBrace(reader);
    this.unbalanced ||= !brace?.partner;
    if (brace) this.token = brace.next;
    const bodyStart = this.token.previous.end;
    const { rules, strays } = this.members();
    const closed = this.token.text === "}";
    if (closed) this.token = this.token.next;
    else if (brace && rules.every((rule) => rule.unclosed === 0)) this.report(unclosed, brace, "ruleset");
    // Every ruleset is exported, so saying so changes nothing.
    const first = word.previous.text === "export" ? word.previous : word;
    return { ...between(first, this.token.previous), name, ...attributes, bodyStart, closed, rules, strays };
  }

  private members(): { rules: RuleSyntax[]; strays: Range[] } {
    const rules: RuleSyntax[] = [];
    const strays: Range[] = [];
    while (!this.atEndOfRuleset()) {
      const first = this.token;
      const rule = startsForm(afterLabel(first))
        ? this.form()
        : opensRule(first)
          ? this.rule()
          : this.stray();
      if (rule) rules.push(rule);
      else strays.push(between(first, this.token.previous));
    }
    return { rules, strays };
  }

  private atEndOfRuleset(): boolean {
    const { token } = this;
    // A brace with a rule after it is one too many.
    return token.isEnd || startsRuleset(token) || (token.text === "}" && !startsRule(token.next));
  }

  private rule(): RuleSyntax | undefined {
    const first = this.token;
    const label = first.next.text === ":" ? first.name : undefined;
    const reader = new HeaderReader(label ? first.next.next : first, this.report);
    const header = reader.token.text === "{" ? undefined : reader.header();
    const brace = this.findBrace(reader);
    if (!brace) return undefined;
    const missing = this.passBody(brace);
    if (missing > 0) this.report(unclosed, brace, "rule");
    const body = between(brace, this.token.previous);
    const rule = { start: first.start, end: body.end, label, header, body, unclosed: missing };
    this.braces.set(rule, brace);
    return rule;
  }

  private form(): RuleSyntax | undefined {
    const first = this.token;
    const keyword = afterLabel(first);
    const reader = new HeaderReader(keyword, this.report);
    const header = reader.formHeader();
    const hasHeader = !reader.failed;
    const separator = reader.token.previous;
    const isClosed = header.event === "derive" || keyword.next.partner !== undefined;
    if (!isClosed && !reader.failed)
      this.report(expected, keyword.next, `a ')' that closes this '${keyword.text}'`, "");
    this.token = header.event === "derive" || !isClosed ? reader.token : keyword.next.after;
    if (header.event === "derive" || !isClosed) this.passExpression();
    const missing = header.event === "when" && isClosed ? this.passBlocks(reader) : 0;
    if (this.token.text === ";") this.token = this.token.next;
    // With a whole header it is kept however it goes on, so that an editor knows the names in it.
    if (!hasHeader) return undefined;
    const body = between(keyword, this.token.previous);
    const rule = {
      start: first.start,
      end: body.end,
      label: keyword === first ? undefined : first.name,
      header,
      body,
      unclosed: missing,
    };
    this.braces.set(rule, separator);
    return rule;
  }

  /** Moves to the end of a formula. As in TypeScript, the semicolon may be left out at the end of a line. */
  private passExpression(): void {
    for (
      let { token } = this;
      !token.isEnd && token.text !== ";" && token.text !== "}";
      this.token = token = token.after
    ) {
      const isInOpenBracket = token.inside?.role !== "ruleset";
      if (token.startsLine && isInOpenBracket && startsForm(afterLabel(token))) return;
      const isComplete = token.previous.endsOperand || afterLabel(token).text === "derive";
      if (
        token.startsLine &&
        (isComplete ? startsAnew(token) || afterLabel(token).text === "{" : startsRule(token))
      )
        return;
    }
  }

  /** Moves past the body of a `when` and its `else`, and gives the number of braces that they leave open. */
  private passBlocks(reader: HeaderReader): number {
    for (let blocks = 1; ; blocks++) {
      reader.token = this.token;
      const brace = this.findBrace(reader);
      if (!brace) return 0;
      const missing = this.passBody(brace);
      if (missing > 0) this.report(unclosed, brace, "rule");
      if (missing > 0 || blocks === 2 || this.token.text !== "else") return missing;
      this.token = this.token.next;
    }
  }

  /** Moves to the brace that should follow a header, or to whatever comes next if there is none. */
  private findBrace(reader: HeaderReader): Token | undefined {
    let { token } = reader;
    if (token.text !== "{") reader.fail("'{'");
    while (!(token.isEnd || token.text === "{" || token.text === "}" || startsAnew(token)))
      token = token.next;
    this.token = token;
    return token.text === "{" ? token : undefined;
  }

  /** Moves past a rule's body, and gives the number of braces that it leaves open. */
  private passBody(brace: Token): number {
    if (!this.unbalanced) {
      this.token = brace.after;
      return 0;
    }
    let depth = 0;
    do {
      if (this.token.text === "{") depth++;
      if (this.token.text === "}") depth--;
      this.token = this.token.next;
    } while (depth > 0 && !this.token.isEnd && !startsAnew(this.token));
    return depth;
  }

  private stray(): undefined {
    const first = this.token;
    const endsStatement = (token: Token): boolean => token.text === ";" || token.text === "}";
    do this.token = this.token.after;
    while (!this.atEndOfRuleset() && !startsAnew(this.token) && !endsStatement(this.token.previous));
    if (first.text !== ";") this.report(notARule, between(first, this.token.previous));
    return undefined;
  }
}

function afterLabel(token: Token): Token {
  return token.isName && token.next.text === ":" ? token.next.next : token;
}

function opensRule(token: Token): boolean {
  const start = afterLabel(token);
  return start.text === "{" || resemblesHeader(start) || startsBeforeCommit(start);
}

/** Whether a rule with a whole header starts at `token`. */
function startsRule(token: Token): boolean {
  const start = startsBeforeCommit(afterLabel(token)) ? afterLabel(token).next : afterLabel(token);
  return startsHeader(start) && !start.isProperty && start.next.after.text === "{";
}

function startsAnew(token: Token): boolean {
  // Within a rule, `check(...)` is a call like any other.
  const isForm = token.startsLine && token.inside?.role === "ruleset" && startsForm(afterLabel(token));
  return isForm || startsRule(token) || startsRuleset(token);
}
