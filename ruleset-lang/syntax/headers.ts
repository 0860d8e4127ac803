import {
  expected,
  unknownAttribute,
  repeatedAttribute,
  unknownEvent,
} from "../diagnostics/ruleset/syntax.js";
import { suggest } from "../diagnostics/suggest.js";
import { INFIX_WORDS, type Token, words } from "./token.js";
import {
  EVENTS,
  type Form,
  type HeaderSyntax,
  type Name,
  type Report,
  type RuleEvent,
  type TriggerSyntax,
} from "./tree.js";

const STATEMENT_WORDS = words("if for while switch with function catch");

/** Reads the dialect's own small grammar, token by token. Only the first mistake of a header is reported. */
export class HeaderReader {
  failed = false;

  constructor(
    public token: Token,
    readonly report: Report,
  ) {}

  /** `on_update(S:shelf.height, total)` */
  header(): HeaderSyntax {
    const beforeCommit = startsBeforeCommit(this.token) ? this.take().name : undefined;
    const word = this.take();
    const event = eventOf(word.text) ?? "on_change";
    if (event !== word.text) this.report(unknownEvent, word, word.text, eventOf(word.text));
    const triggers = this.list(() => this.trigger(), "a table or a field");
    return {
      start: (beforeCommit ?? word).start,
      end: this.token.previous.end,
      event,
      triggers,
      beforeCommit,
    };
  }

  /** `derive line.amount =`, `check(customer,` or `when(product,`. The expression comes next. */
  formHeader(): HeaderSyntax {
    const word = this.take();
    const event = word.text as Form;
    const trigger =
      event === "derive" || this.expect("(")
        ? this.trigger(event === "derive" ? "a derived field" : "a table")
        : undefined;
    if (trigger) this.expect(event === "derive" ? "=" : ",");
    return { start: word.start, end: this.token.previous.end, event, triggers: trigger ? [trigger] : [] };
  }

  /** `: tables(shop, shelf), serial_group(mail)` */
  attributes(ruleset: string): { tables?: Name[]; serialGroup?: string } {
    const found: { tables?: Name[]; serialGroup?: string } = {};
    if (!this.accept(":")) return found;
    do {
      const word = this.name("'tables' or 'serial_group'");
      if (!word) break;
      const attribute = attributeOf(word.text);
      if (attribute !== word.text) this.report(unknownAttribute, word, word.text, attribute);
      if (!attribute) {
        if (this.token.text === "(") this.token = this.token.after;
        continue;
      }
      if (attribute === "tables" ? found.tables : found.serialGroup) {
        this.report(repeatedAttribute, word, attribute);
      }
      if (attribute === "tables") found.tables = this.list(() => this.name("a table"), "a table");
      else found.serialGroup = this.group() ?? ruleset;
    } while (this.accept(","));
    return found;
  }

  fail(wanted: string): void {
    // A header that breaks off at the end of its line is the mistake, not the line that follows.
    const { token } = this;
    if (!this.failed) this.report(expected, token.startsLine ? token.previous : token, wanted, token.text);
    this.failed = true;
  }

  private group(): string | undefined {
    if (!this.expect("(")) return undefined;
    const name = this.token.isName ? this.take().text : undefined;
    this.expect(")");
    return name;
  }

  private trigger(wanted = "a table or a field"): TriggerSyntax | undefined {
    const first = this.name(wanted);
    const tag = first && this.accept(":") ? first : undefined;
    const name = tag ? this.name("a table") : first;
    if (!first || !name) return undefined;
    const member = this.accept(".") ? this.name("a field") : undefined;
    return { start: first.start, end: (member ?? name).end, tag, name, member };
  }

  private list<Item>(readItem: () => Item | undefined, wanted: string): Item[] {
    const items: Item[] = [];
    if (!this.expect("(")) return items;
    if (this.token.text === ")") this.fail(wanted);
    while (!this.failed && this.token.text !== ")") {
      const item = readItem();
      if (item) items.push(item);
      if (!this.accept(",")) break;
    }
    if (!this.accept(")")) this.fail("',' or ')'");
    return items;
  }

  private name(wanted: string): Name | undefined {
    if (this.token.isName && !startsHeader(this.token)) return this.take().name;
    this.fail(wanted);
    return undefined;
  }

  private expect(text: string): boolean {
    if (this.accept(text)) return true;
    this.fail(`'${text}'`);
    return false;
  }

  private accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.take();
    return true;
  }

  private take(): Token {
    this.token = this.token.next;
    return this.token.previous;
  }
}

/** Whether `token` is a correctly spelt event with its parenthesis. */
export function startsHeader(token: Token): boolean {
  return token.next.text === "(" && EVENTS.some((event) => event === token.text);
}

export function startsBeforeCommit({ text, next }: Token): boolean {
  return text === "before_commit" && resemblesHeader(next);
}

/** Whether `token` would be the keyword of a form, if a member of a ruleset started there. */
export function startsForm({ text, next, isProperty, startsLine }: Token): boolean {
  // No TypeScript has two names in a row, so a dot that ends the line before is only half typed.
  if (isProperty && !(text === "derive" && startsLine && !next.startsLine)) return false;
  return text === "derive"
    ? next.isName && !INFIX_WORDS.has(next.text)
    : (text === "check" || text === "when") && next.text === "(";
}

/** Whether `token` was meant as the start of a header, however it is spelt. */
export function resemblesHeader(token: Token): boolean {
  if (!token.isName || STATEMENT_WORDS.has(token.text) || token.isProperty) return false;
  if (token.next.text === "{") return EVENTS.some((event) => event === token.text);
  return startsHeader(token) || (token.next.text === "(" && token.next.after.text === "{");
}

function eventOf(word: string): RuleEvent | undefined {
  return EVENTS.find((event) => event === word) ?? (suggest(word, EVENTS) as RuleEvent | undefined);
}

function attributeOf(word: string): string | undefined {
  if (word === "tables" || word === "serial_group") return word;
  // Early versions of Gaia spoke of streams.
  return /^serial/i.test(word) ? "serial_group" : suggest(word, ["tables", "serial_group"]);
}
