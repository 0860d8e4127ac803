import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { neverClosed } from "../../diagnostics/schema/syntax.js";
import { LINE_BREAK } from "../../text/lines.js";
import type { Span } from "../../text/source.js";
import { DocComments } from "./doc-comments.js";

export interface Token {
  /** Any character that starts nothing else is a `symbol`, for the parser to refuse. */
  readonly kind: "word" | "number" | "string" | "symbol" | "end";
  readonly text: string;
  /** A word in lower case or a symbol as it is, else empty: what keywords and punctuation are compared with. */
  readonly key: string;
  readonly span: Span;
  readonly startsLine: boolean;
  /** The comment just above it. */
  readonly doc?: string;
}

// No pattern repeats an alternation, which would overflow the regular expression stack on a long token.
const PATTERNS = [
  ["space", /[\s\u0085\u200b\u2060]+/y],
  ["comment", /(?:--|\/\/).*|\/\*[^]*?(?:\*\/|$)/y],
  ["number", /(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?(?![\w$])/iy],
  ["word", /[\p{ID_Start}\d_$][\p{ID_Continue}$]*/uy],
  ["string", /(["'`]).*?(?:\1|$)/my],
  ["symbol", /->|[<>!=]=|<>|&&|\|\||[^]/uy],
] as const;

/** The tokens of a schema. The last is always `end`. */
export function tokenize(file: string, source: string, diagnostics: Diagnostic[]): Token[] {
  const tokens: Token[] = [];
  const docs = new DocComments();
  let startsLine = true;
  for (let start = 0; start < source.length;) {
    const [kind, end] = scan(source, start);
    const text = source.slice(start, end);
    const span = { file, start, end };
    if (kind === "space") {
      const breaks = text.split(LINE_BREAK, 3).length - 1;
      docs.space(breaks);
      startsLine ||= breaks > 0;
    } else if (kind === "comment") {
      if (startsLine) docs.add(text);
      if (text.startsWith("/*") && !text.slice(2).endsWith("*/")) {
        diagnostics.push(neverClosed({ ...span, end: start + 2 }, "comment", "*/", { ...span, start: end }));
      }
    } else {
      if (kind === "string" && !isClosed(text)) {
        diagnostics.push(neverClosed(span, "string", text[0], { ...span, start: end }));
      }
      const key = kind === "word" || kind === "symbol" ? text.toLowerCase() : "";
      tokens.push({ kind, text, key, span, startsLine, doc: docs.take() });
      startsLine = false;
    }
    start = end;
  }
  const end = tokens.at(-1)?.span.end ?? 0;
  tokens.push({ kind: "end", text: "", key: "", span: { file, start: end, end }, startsLine: true });
  return tokens;
}

function scan(source: string, start: number): [(typeof PATTERNS)[number][0], number] {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (!pattern.test(source)) continue;
    // A doubled quote stands for itself, so the string goes on.
    while (kind === "string" && source[pattern.lastIndex] === source[start]) pattern.test(source);
    return [kind, pattern.lastIndex];
  }
  return ["symbol", start + 1];
}

function isClosed(string: string): boolean {
  return string.split(string[0]).length % 2 === 1;
}

/** What a string token stands for. */
export function unquote({ text }: Token): string {
  const quote = text[0];
  return text.slice(1, isClosed(text) ? -1 : undefined).replaceAll(quote + quote, quote);
}
