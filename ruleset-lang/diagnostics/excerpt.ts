/** A source line made fit for a terminal, and the cells that its underline takes. */
export interface Excerpt {
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

const TAB = "    ";
/** How much of a very long line is kept before, inside and after the underline. */
const CONTEXT = 100;

/** Control and direction characters would act on the terminal instead of showing. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const EAST_ASIAN_WIDE =
  /^[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** Lays out `line` with the columns from `start` to `end` underlined. */
export function excerpt(line: string, start: number, end: number): Excerpt {
  const from = Math.max(0, start - CONTEXT);
  const markEnd = Math.min(end, start + CONTEXT);
  const to = markEnd + CONTEXT;
  const before = printable((from > 0 ? "…" : "") + line.slice(from, start));
  const marked = printable(line.slice(start, markEnd));
  const after = printable(line.slice(markEnd, to) + (to < line.length ? "…" : ""));
  return { text: before + marked + after, indent: cells(before), width: Math.max(1, cells(marked)) };
}

export function printable(text: string): string {
  return text.replaceAll("\t", TAB).replace(UNPRINTABLE, "\ufffd");
}

function cells(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let count = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (EMOJI.test(segment) || EAST_ASIAN_WIDE.test(segment)) count += 2;
    else if (!INVISIBLE.test(segment)) count += 1;
  }
  return count;
}
