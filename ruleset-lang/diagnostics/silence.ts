import { LineMap } from "../text/lines.js";
import type { Span } from "../text/source.js";
import type { Diagnostic } from "./diagnostic.js";

export const SILENCE_WORD = "rulewright-ignore";
const COMMENT = new RegExp(String.raw`(?:\/\/|\/\*|--)[ \t]*${SILENCE_WORD}(?![\w-])(.*)`, "g");
const LEADING_CODES = /^(?:[\s,:]*(?:RW|TS)?\d+\b)*/i;

/**
 * Leaves out the warnings that a `// rulewright-ignore` comment silences. After code, the comment applies to its
 * own line, and otherwise to the next. If codes follow the word, it silences only those.
 * @param literals the strings of the text, in which there are no comments
 */
export function withoutSilenced(
  diagnostics: Diagnostic[],
  text: string,
  literals: readonly Omit<Span, "file">[] = [],
): Diagnostic[] {
  if (diagnostics.length === 0 || !text.includes(SILENCE_WORD)) return diagnostics;
  const lines = new LineMap(text);
  const silenced = new Set<string>();
  for (const { index, 1: rest } of text.matchAll(COMMENT)) {
    if (literals.some(({ start, end }) => start <= index && index < end)) continue;
    const { line, column } = lines.positionAt(index);
    const codeFollows = text.startsWith("/*", index) && /\*\/\s*\S/.test(rest);
    const standsAlone = lines.lineText(line).slice(0, column).trim() === "" && !codeFollows;
    const codes = LEADING_CODES.exec(rest)![0].match(/\d+/g) ?? ["all"];
    for (const code of codes) silenced.add(`${standsAlone ? line + 1 : line} ${code}`);
  }
  return diagnostics.filter(({ severity, code, span }) => {
    const { line } = lines.positionAt(span.start);
    return severity === "error" || !(silenced.has(`${line} ${code}`) || silenced.has(`${line} all`));
  });
}
