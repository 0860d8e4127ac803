import type { Range } from "../../../ruleset-lang/syntax/tree.js";
import type { Rewriter } from "./rewriter.js";

const LINE_END = /[\n\r\u2028\u2029]/;
/** A line that is longer than this was not laid out by a person. */
const MAX_LINE_LENGTH = 300;

/** Writes lines and blocks round a piece of the source, indented as its line is. */
export class BlockWriter {
  /** Absent if everything has to stay on one line. */
  private readonly margin: string | undefined;
  private readonly unit: string;
  private isAtStart = true;

  constructor(
    private readonly rewriter: Rewriter,
    private readonly origin: Range,
  ) {
    this.margin = marginAt(rewriter.source, rewriter.position);
    this.unit = this.margin?.startsWith("\t") ? "\t" : "  ";
  }

  line(text: string, origin = this.origin): void {
    const { rewriter } = this;
    const gap = this.margin === undefined ? " " : `\n${rewriter.indent}${this.margin}`;
    rewriter.write(this.isAtStart ? text : gap + text, origin);
    this.isAtStart = false;
  }

  open(head: string): void {
    this.line(`${head} {`.trimStart());
    if (this.margin !== undefined) this.rewriter.indent += this.unit;
  }

  close(tail = ""): void {
    if (this.margin !== undefined) this.rewriter.indent = this.rewriter.indent.slice(0, -this.unit.length);
    this.line(`}${tail}`);
  }
}

function marginAt(source: string, offset: number): string | undefined {
  const lines = source.slice(Math.max(0, offset - MAX_LINE_LENGTH), offset).split(LINE_END);
  const own = lines.pop()!;
  // A directive such as `@ts-expect-error` speaks of the next line, so the statement has to stay on that.
  if (lines.length === 0 || lines.findLast((line) => line.trim())?.includes("@ts-")) return undefined;
  return /^[ \t]*/.exec(own)![0];
}
