import { SILENCE_WORD } from "../../diagnostics/silence.js";
import { LINE_BREAK } from "../../text/lines.js";

/** Gathers the comments that stand directly above the next token. */
export class DocComments {
  private lines: string[] = [];

  add(comment: string): void {
    if (!comment.startsWith("/*")) {
      this.lines.push(comment.replace(/^(?:-+|\/+) ?/, ""));
      return;
    }
    const body = comment.slice(2, -2).replace(/^\*+/, "");
    for (const line of body.split(LINE_BREAK)) this.lines.push(line.replace(/^\s*(?:\*+(?: |$))?/, ""));
  }

  /** A blank line parts a comment from what follows. */
  space(lineBreaks: number): void {
    if (lineBreaks > 1) this.lines = [];
  }

  take(): string | undefined {
    if (this.lines.length === 0) return undefined;
    const doc = this.lines
      .filter((line) => !line.trimStart().startsWith(SILENCE_WORD))
      .map((line) => line.trimEnd())
      .join("\n");
    this.lines = [];
    return doc.trim() || undefined;
  }
}
