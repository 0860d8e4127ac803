import { LineMap } from "../text/lines.js";
import type { Span } from "../text/source.js";
import type { Diagnostic } from "./diagnostic.js";
import { excerpt, printable } from "./excerpt.js";

/** One of ours, or one of TypeScript's, which has the prefix `TS` and may have no place. */
export type Renderable = Pick<Diagnostic, "code" | "severity" | "message" | "hint"> &
  Partial<Pick<Diagnostic, "span" | "related">> & { readonly prefix?: "RW" | "TS" };

export interface RenderOptions {
  /** The text that a file's spans count in. */
  readonly readText: (file: string) => string | undefined;
  /** How a file is named in the output, such as by a relative path. */
  readonly displayName?: (file: string) => string;
  /** Also show the source lines. */
  readonly pretty?: boolean;
  readonly color?: boolean;
}

const STYLES = { error: "1;31", warning: "1;33", related: "36", hint: "1;32", strong: "1", frame: "2" };
type Style = keyof typeof STYLES;

/** The diagnostics as text, with a line end after the last. The first line of each is in tsc's form. */
export function renderDiagnostics(diagnostics: readonly Renderable[], options: RenderOptions): string {
  const renderer = new Renderer(options);
  return diagnostics.map((diagnostic) => renderer.render(diagnostic)).join(options.pretty ? "\n" : "");
}

class Renderer {
  private readonly options: RenderOptions;
  private readonly lineMaps = new Map<string, LineMap | undefined>();

  constructor(options: RenderOptions) {
    this.options = options;
  }

  render({ prefix = "RW", code, severity, message, hint, span, related = [] }: Renderable): string {
    const [summary, ...details] = linesOf(message);
    const label = this.paint(severity, `${severity} ${prefix}${code}`);
    const lines = [
      `${span ? `${this.place(span)}: ` : ""}${label}: ${this.paint("strong", summary)}`,
      ...details,
      ...(span ? this.source(span, severity) : []),
      ...(hint ? hangingIndent(`  ${this.paint("hint", "hint")}: `, "        ", hint) : []),
      ...related.flatMap((other) => [
        ...hangingIndent(`  ${this.paint("related", this.place(other.span))}: `, "    ", other.message),
        ...this.source(other.span, "related"),
      ]),
    ];
    return lines.map((line) => `${line.trimEnd()}\n`).join("");
  }

  private place({ file, start }: Span): string {
    const name = printable(this.options.displayName?.(file) ?? file);
    const position = this.lineMap(file)?.positionAt(start);
    return position ? `${name}(${position.line + 1},${position.column + 1})` : name;
  }

  /** The first line of the span, underlined. */
  private source({ file, start, end }: Span, style: Style): string[] {
    const lines = this.options.pretty ? this.lineMap(file) : undefined;
    if (!lines) return [];
    const { line, column } = lines.positionAt(start);
    const { text, indent, width } = excerpt(lines.lineText(line), column, column + end - start);
    const gutter = (label: string): string =>
      this.paint("frame", `${label.padStart(Math.max(4, `${line + 1}`.length))} │`);
    const underline = this.paint(style, (style === "related" ? "-" : "^").repeat(width));
    return [
      gutter(""),
      `${gutter(`${line + 1}`)} ${text}`,
      `${gutter("")} ${" ".repeat(indent)}${underline}`,
    ];
  }

  private lineMap(file: string): LineMap | undefined {
    if (!this.lineMaps.has(file)) {
      const text = this.options.readText(file);
      this.lineMaps.set(file, text === undefined ? undefined : new LineMap(text));
    }
    return this.lineMaps.get(file);
  }

  private paint(style: Style, text: string): string {
    return this.options.color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }
}

function linesOf(text: string): string[] {
  return text.split(/\r?\n/).map(printable);
}

function hangingIndent(lead: string, indent: string, text: string): string[] {
  return linesOf(text).map((line, i) => (i === 0 ? lead : indent) + line);
}
