import type { Range } from "../../../ruleset-lang/syntax/tree.js";
import type { Editor } from "./editor.js";

const LINE_END = /[\n\r\u2028\u2029]/;
/** A line that is longer than this was not laid out by a person. */
const LONGEST_LINE = 300;

/** Writes lines and blocks round a piece of the source, indented as its line is. */
export class Layout {
  /** Absent if everything has to stay on one line. */
  private readonly margin: string | undefined;
  private readonly unit: string;
  private isAtStart = true;

  constructor(
    private readonly editor: Editor,
    private readonly origin: Range,
  ) {
    this.margin = marginAt(editor.source, editor.position);
    this.unit = this.margin?.startsWith("\t") ? "\t" : "  ";
  }

  line(text: string, origin = this.origin): void {
    const { editor } = this;
    const gap = this.margin === undefined ? " " : `\n${editor.indent}${this.margin}`;
    editor.write(this.isAtStart ? text : gap + text, origin);
    this.isAtStart = false;
  }

  open(head: string): void {
    this.line(`${head} {`.trimStart());
    if (this.margin !== undefined) this.editor.indent += this.unit;
  }

  close(tail = ""): void {
    if (this.margin !== undefined) this.editor.indent = this.editor.indent.slice(0, -this.unit.length);
    this.line(`}${tail}`);
  }
}

function marginAt(source: string, offset: number): string | undefined {
  const lines = source.slice(Math.max(0, offset - LONGEST_LINE), offset).split(LINE_END);
  const own = lines.pop()!;
  // A directive such as `@ts-expect-error` speaks of the next line, so the statement has to stay on that.
  if (lines.length === 0 || lines.findLast((line) => line.trim())?.includes("@ts-")) return undefined;
  return /^[ \t]*/.exec(own)![0];
}
