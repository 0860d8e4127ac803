import type { Range } from "../../ruleset-lang/syntax/tree.js";
import type { Editor } from "./editor.js";

const LINE_END = /[\n\r\u2028\u2029]/;

/** Writes lines and blocks round a statement. They go on the statement's own line unless it starts one. */
export class Layout {
  /** The white space before the statement. */
  readonly #margin: string | undefined;
  readonly #unit: string;
  #isAtStart = true;

  constructor(
    private readonly editor: Editor,
    private readonly origin: Range,
  ) {
    this.#margin = marginAt(editor.source, editor.position);
    this.#unit = this.#margin?.startsWith("\t") ? "\t" : "  ";
  }

  line(text: string): void {
    const { editor } = this;
    const gap = this.#margin === undefined ? " " : `\n${editor.indent}${this.#margin}`;
    editor.write(this.#isAtStart ? text : gap + text, this.origin);
    this.#isAtStart = false;
  }

  open(head: string): void {
    this.line(`${head} {`.trimStart());
    if (this.#margin !== undefined) this.editor.indent += this.#unit;
  }

  close(): void {
    if (this.#margin !== undefined) this.editor.indent = this.editor.indent.slice(0, -this.#unit.length);
    this.line("}");
  }
}

function marginAt(source: string, offset: number): string | undefined {
  let start = offset;
  while (source[start - 1] === " " || source[start - 1] === "\t") start--;
  if (!LINE_END.test(source[start - 1])) return undefined;
  // A directive such as `@ts-expect-error` speaks of the next line, so the statement has to stay on that.
  const above = source
    .slice(Math.max(0, start - 200), start)
    .trimEnd()
    .split(LINE_END)
    .at(-1)!;
  return above.includes("@ts-") ? undefined : source.slice(start, offset);
}
