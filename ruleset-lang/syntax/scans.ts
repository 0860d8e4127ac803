// Tells the `/` of a scan from the start of a regular expression.

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const SPACE = String.raw`[^\S\r\n]*`;
const TAGGED_TABLE = `(?:${NAME}${SPACE}:${SPACE})?(${NAME})`;
const USUAL_SCAN = new RegExp(String.raw`${TAGGED_TABLE}${SPACE}(?:\.${NAME}|->|[),;]|/[/*]|$)`, "muy");
const FIRST_NAME = new RegExp(SPACE + TAGGED_TABLE, "uy");
/** What no regular expression is followed by: an operand, or the rest of a comment that its last `/` began. */
const OPERAND_OR_COMMENT = new RegExp(
  String.raw`\*|/(?![/*])|${SPACE}(?!(?:as|satisfies|in|instanceof)\b)(?:[\p{ID_Continue}$("'\x60@-]|\.\d)`,
  "uy",
);

/** The table of a scan that is written in the usual way, with no space after the `/` at `slash`. */
export function tableOfUsualScan(text: string, slash: number): string | undefined {
  return matchAt(USUAL_SCAN, text, slash + 1)?.[1];
}

/** The name after the `/` at `slash` and any tag, however it is spaced and whatever follows it. */
export function nameAfterSlash(text: string, slash: number): string | undefined {
  return matchAt(FIRST_NAME, text, slash + 1)?.[1];
}

/**
 * TypeScript's scanner takes everything up to the line's next `/` for a regular expression. This tells whether that
 * stretch could be one in a working program, unlike `/ L : line) n += L.price /` before a `2`.
 */
export function couldBeRegularExpression(text: string, start: number, end: number): boolean {
  const last = text.lastIndexOf("/", end - 1);
  const [pattern, flags] = [text.slice(start + 1, last), text.slice(last + 1, end)];
  if (!/^[dgimsuvy]*$/.test(flags) || matchAt(OPERAND_OR_COMMENT, text, end)) return false;
  let depth = 0;
  for (const character of pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "")) {
    if (character === "(") depth++;
    else if (character === ")" && --depth < 0) return false;
  }
  return depth === 0;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
