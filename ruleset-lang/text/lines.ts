import { bisect } from "../../runtime/util/bisect.js";

/** A place in a text. Both count from 0, and a column counts UTF-16 code units, as TypeScript's do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The line ends that TypeScript knows, so that its positions and ours always agree. */
export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

/** Converts between offsets and positions in one text. Values out of range go to the nearest place. */
export class LineMap {
  private readonly text: string;
  private readonly starts = [0];
  private readonly ends: number[] = [];

  constructor(text: string) {
    this.text = text;
    for (const { index, 0: lineBreak } of text.matchAll(new RegExp(LINE_BREAK, "g"))) {
      this.ends.push(index);
      this.starts.push(index + lineBreak.length);
    }
    this.ends.push(text.length);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  positionAt(offset: number): Position {
    const place = clamp(offset, 0, this.text.length);
    const line = bisect(this.lineCount, (i) => this.starts[i] > place) - 1;
    return { line, column: place - this.starts[line] };
  }

  offsetAt({ line, column }: Position): number {
    if (line < 0) return 0;
    if (line >= this.lineCount) return this.text.length;
    return clamp(this.starts[line] + column, this.starts[line], this.ends[line]);
  }

  /** The line without its line end. */
  lineText(line: number): string {
    return this.text.slice(this.offsetAt({ line, column: 0 }), this.offsetAt({ line, column: Infinity }));
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
