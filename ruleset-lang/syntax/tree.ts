import type ts from "typescript";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Span } from "../text/source.js";

/** A stretch of the ruleset file itself. */
export type Range = Pick<Span, "start" | "end">;

export interface Name extends Range {
  readonly text: string;
}

export const EVENTS = ["on_insert", "on_update", "on_change", "on_delete", "on_time"] as const;
/** The members of a ruleset that state what is true of a row, in one expression. */
export const FORMS = ["derive", "check", "when"] as const;
export type Form = (typeof FORMS)[number];
export type RuleEvent = (typeof EVENTS)[number] | Form;

export function isForm(event: RuleEvent): event is Form {
  return FORMS.some((form) => form === event);
}

/** `[TAG:] NAME [.member]`, where a lone name is a table or a field. */
export interface TriggerSyntax extends Range {
  readonly tag?: Name;
  readonly name: Name;
  readonly member?: Name;
}

export interface HeaderSyntax extends Range {
  readonly event: RuleEvent;
  /** For a form there is one: its table, with the field for `derive`. */
  readonly triggers: readonly TriggerSyntax[];
  readonly beforeCommit?: Range | undefined;
}

export interface RuleSyntax extends Range {
  readonly label?: Name;
  readonly header?: HeaderSyntax;
  /** From the opening brace to the end of the rule. For a form it starts at the keyword. */
  readonly body: Range;
  /** How many closing braces a half-typed rule lacks. */
  readonly unclosed: number;
}

export interface RulesetSyntax extends Range {
  readonly name: Name;
  readonly tables?: readonly Name[];
  readonly serialGroup?: string;
  /** Just after the opening brace. */
  readonly bodyStart: number;
  readonly closed: boolean;
  readonly rules: readonly RuleSyntax[];
  /** What stands between the rules and is none. */
  readonly strays: readonly Range[];
}

/** What the dialect puts before a name: `->`, `@`, `/` and `TAG:`. TypeScript's tree holds only the name. */
export interface Prefix {
  start: number;
  arrow?: boolean;
  /** The offset of the `@`. */
  mark?: number;
  scan?: boolean;
  tag?: Name;
}

/** The `order by` and `limit` of a `for (path)`. */
export interface LoopClauses {
  readonly keys: { readonly isDescending: boolean }[];
  hasLimit: boolean;
  /** Each `order`, `by`, `asc`, `desc` and `limit`. */
  readonly words: Name[];
}

/** What was masked in the rules, by offset. */
export interface Dialect {
  /** By the start of the name that follows. */
  readonly prefixes: Map<number, Prefix>;
  /** The `for` of each `for (path)`, which the tree shows as an `if`. */
  readonly pathLoops: Set<number>;
  /** By the start of the `for`. */
  readonly loopClauses: Map<number, LoopClauses>;
  /** Clauses that the tree shows as labelled statements of their own. */
  readonly clauses: Map<number, "else" | "nomatch">;
  /** The names in each `insert(a: 1)`, by the start of `insert`. */
  readonly namedArguments: Map<number, Name[]>;
  /** Each word of C++, with the TypeScript that it was read as. */
  readonly foreignWords: Name[];
}

export interface FileSyntax {
  /** TypeScript's tree of the masked text. Its offsets are those of the original. */
  readonly tree: ts.SourceFile;
  readonly rulesets: readonly RulesetSyntax[];
  readonly dialect: Dialect;
  /** Every name in the file that has a `$` in it, as generated ones do. */
  readonly dollarNames: ReadonlySet<string>;
  /** Strings and templates, whose white space is part of their value. */
  readonly literals: readonly Range[];
  /** Each `#include` line, which the tree leaves out. */
  readonly includes: readonly Range[];
}

/** Where the stages of the compiler leave what they find wrong. */
export type Report = <Args extends unknown[]>(
  diagnostic: (span: Span, ...args: Args) => Diagnostic,
  at: Range,
  ...args: Args
) => void;

export function between(first: Range, last: Range): Range {
  return { start: first.start, end: last.end };
}
