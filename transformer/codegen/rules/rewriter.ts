import MagicString from "magic-string";
import type { Range } from "../../../ruleset-lang/syntax/tree.js";
import type { Mapping } from "../translation.js";

const LINE_START = /(?:\r\n|[\n\r\u2028\u2029])(?![\r\n])/g;

/** Edits a text from front to back, and notes where each piece of the result came from. */
export class Rewriter {
  readonly mappings: Mapping[] = [];
  /** How far the source has been kept or dropped. */
  position = 0;
  /** What is put before each further line that is kept. */
  indent = "";
  private readonly result: MagicString;
  private length = 0;
  /** What takes the place of the source from `keptUntil` to `position`. */
  private written = "";
  private keptUntil = 0;
  private nextLiteral = 0;

  /** @param literals in order: the strings and templates, which indenting would change */
  constructor(
    readonly source: string,
    readonly literals: readonly Range[],
  ) {
    this.result = new MagicString(source);
  }

  keep(end: number): void {
    const start = this.position;
    if (end <= start) return;
    for (const match of this.indent ? this.source.slice(start, end).matchAll(LINE_START) : []) {
      const lineStart = start + match.index + match[0].length;
      if (this.isInLiteral(lineStart)) continue;
      this.keepAsItIs(lineStart);
      this.write(this.indent, { start: lineStart, end: lineStart });
    }
    this.keepAsItIs(end);
  }

  drop(end: number): void {
    this.position = Math.max(this.position, Math.min(end, this.source.length));
  }

  /** Adds text that stands for `origin`. */
  write(text: string, origin: Range, kind: "generated" | "name" = "generated"): void {
    this.map(kind, origin, text.length);
    this.written += text;
  }

  /** Adds text that stands for the source up to `end`, and drops that. */
  replace(end: number, text: string, kind?: "name"): void {
    this.write(text, { start: this.position, end: Math.max(end, this.position) }, kind);
    this.drop(end);
  }

  finish(): string {
    this.keep(this.source.length);
    this.flush();
    return this.result.toString();
  }

  private keepAsItIs(wanted: number): void {
    const end = Math.min(wanted, this.source.length);
    if (end <= this.position) return;
    this.flush();
    this.map("verbatim", { start: this.position, end }, end - this.position);
    this.position = this.keptUntil = end;
  }

  private flush(): void {
    if (this.position > this.keptUntil) this.result.update(this.keptUntil, this.position, this.written);
    else if (this.written) this.result.appendLeft(this.position, this.written);
    this.written = "";
  }

  private map(kind: Mapping["kind"], { start, end }: Range, generatedLength: number): void {
    if (generatedLength === 0) return;
    const last = this.mappings.at(-1);
    const source = Math.min(start, this.source.length);
    const sourceLength = Math.min(end, this.source.length) - source;
    if (kind === "verbatim" && last?.kind === kind && last.source + last.sourceLength === start) {
      const length = last.sourceLength + sourceLength;
      this.mappings[this.mappings.length - 1] = { ...last, sourceLength: length, generatedLength: length };
    } else {
      this.mappings.push({ kind, source, sourceLength, generated: this.length, generatedLength });
    }
    this.length += generatedLength;
  }

  private isInLiteral(offset: number): boolean {
    const { literals } = this;
    while (literals[this.nextLiteral]?.end <= offset) this.nextLiteral++;
    return literals[this.nextLiteral]?.start < offset;
  }
}
